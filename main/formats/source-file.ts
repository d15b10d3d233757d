import { InputError } from "../../core/input-error.ts";
import { checkEncounter, ENCOUNTER_FIELDS, type Encounter } from "../../core/waveform/eob/encounter.ts";
import { refuseSpins } from "../../core/waveform/eob/waveform.ts";
import { WAVEFORM_NAMES, type WaveformName } from "../../core/waveform/models.ts";
import { checkSource, PAPER_EXAMPLE, type Source } from "../../core/waveform/source.ts";
import { parseFile, parseJson } from "./tables/text-file.ts";

/**
 * The masses are the observed ones: a redshift in the file is already applied. The sampling is there if the file gives
 * it beside the source. `ignored` names fields that a source does not have.
 */
export type SourceFile = {
  source: Source | Encounter;
  waveform?: WaveformName;
  firstSeconds?: number;
  rateHz?: number;
  ignored: string[];
};

const PAPER_FIELDS = Object.keys(PAPER_EXAMPLE);
const OTHER_FIELDS = ["name", "firstSeconds", "rateHz", "waveform", "redshift"];
const SPIN_FIELD = /^(chi|spin)/i;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function chooseEntry(document: unknown, name?: string): unknown {
  const entries: unknown[] = Array.isArray(document) ? document : [document];
  const names = entries.map((entry, i) => (isRecord(entry) ? (entry.name ?? String(i + 1)) : undefined));
  const known = names.filter((each) => typeof each === "string").slice(0, 20);
  const choices = known.length > 0 ? `: ${known.map((each) => JSON.stringify(each)).join(", ")}` : "";
  if (name !== undefined) {
    if (!names.includes(name))
      throw new InputError(`it has no source named "${name}"${choices && `, only${choices}`}.`);
    return entries[names.indexOf(name)];
  }
  if (entries.length > 1) throw new InputError(`it holds ${entries.length} sources. Choose one with --name${choices}.`);
  return entries[0];
}

function numbersOf(fields: Record<string, unknown>, names: readonly string[]): Record<string, number> {
  const missing = names.filter((name) => !(name in fields));
  if (missing.length > 0) throw new InputError(`the source lacks ${missing.join(", ")}.`);
  const wrong = names.find((name) => typeof fields[name] !== "number");
  if (wrong) throw new InputError(`${wrong} must be a number, not ${JSON.stringify(fields[wrong]).slice(0, 40)}.`);
  return Object.fromEntries(names.map((name) => [name, fields[name] as number]));
}

/** A file that has the paper's ξ₀ is of the paper's kind, whatever else it holds. */
function sourceIn(fields: Record<string, unknown>): Source | Encounter {
  if ("xi0" in fields || "e0" in fields || !("speedAtInfinity" in fields || "impactParameter" in fields)) {
    const source = numbersOf(fields, PAPER_FIELDS) as Source;
    checkSource(source);
    return source;
  }
  const spins = Object.entries(fields).filter(([name]) => SPIN_FIELD.test(name));
  refuseSpins(Object.fromEntries(spins));
  const encounter = numbersOf(fields, ENCOUNTER_FIELDS) as Encounter;
  checkEncounter(encounter);
  return encounter;
}

/** A source's fields, alone or under `source`; or a list of those, of which `name` chooses one by name or number. */
export function readSourceFile(path: string, name?: string): SourceFile {
  return parseFile(path, (text) => {
    const entry = chooseEntry(parseJson(text), name);
    const fields = isRecord(entry) && "source" in entry ? entry.source : entry;
    if (!isRecord(entry) || !isRecord(fields))
      throw new InputError(
        `expected an object with ${PAPER_FIELDS.join(", ")}; or with ${ENCOUNTER_FIELDS.join(", ")}.`,
      );
    const source = sourceIn(fields);
    const { waveform, redshift = 0 } = fields;
    if (waveform !== undefined && !WAVEFORM_NAMES.includes(waveform as WaveformName))
      throw new InputError(
        `waveform must be ${WAVEFORM_NAMES.join(" or ")}, not ${JSON.stringify(waveform).slice(0, 40)}.`,
      );
    if (!(typeof redshift === "number" && redshift >= 0 && redshift < Infinity))
      throw new InputError(`redshift must be a number from 0 up, not ${JSON.stringify(redshift).slice(0, 40)}.`);
    const number = (value: unknown) => (typeof value === "number" ? value : undefined);
    return {
      source: { ...source, m1: source.m1 * (1 + redshift), m2: source.m2 * (1 + redshift) },
      waveform: waveform as WaveformName | undefined,
      firstSeconds: number(entry.firstSeconds),
      rateHz: number(entry.rateHz),
      ignored: Object.keys(fields).filter((field) => !Object.hasOwn(source, field) && !OTHER_FIELDS.includes(field)),
    };
  });
}
