import { DETECTORS } from "../detector/network.ts";
import { formatDuration, formatNumber, formatRange, formatSigma, plural } from "../format.ts";
import { VERDICT_SIGMAS } from "./conclusion.ts";
import type { Result, SentencePart } from "./result.ts";

type Facts = Omit<Result, "sentence" | "sentenceParts" | "cautions" | "command">;
type Words = (string | SentencePart | false | null)[];

const listOf = (names: readonly string[]) => new Intl.ListFormat("en-GB").format(names);

function dataOf({ searchedSeconds, networks, simulation }: Facts): SentencePart {
  const detectors = DETECTORS.filter((detector) => networks.some(({ network }) => network.includes(detector)));
  return {
    text: `${formatDuration(searchedSeconds)} of ${simulation ? "simulated " : ""}${listOf(detectors)}${simulation ? " data" : ""}`,
    source: "data",
  };
}

function significanceOf({ pValue, sigma, isBound }: Pick<Facts, "pValue" | "sigma" | "isBound">): SentencePart {
  const p = `p ${isBound ? "<" : "="} ${formatNumber(pValue!, 2)}`;
  return { text: sigma! >= 2 ? `${p}, ${formatSigma(sigma, isBound)}σ` : p, source: "significance" };
}

function finding(facts: Facts): Words {
  const { verdict, isBound, candidates, bestId, reach } = facts;
  const [data, significance] = [dataOf(facts), significanceOf(facts)];
  const best = candidates.find(({ id }) => id === bestId);
  const at: SentencePart | null = best ? { text: `GPS ${best.gps.toFixed(3)}`, source: "candidate" } : null;
  if (!reach) return ["Nothing can be concluded from ", data, ": it gives no background, and so no p."];
  if (verdict === "none" && isBound)
    return [
      "No conclusion from ",
      data,
      ": the candidate at ",
      at,
      " is louder than all of its background (",
      significance,
      "), which is too short to say more.",
    ];
  if (verdict === "none") {
    const isTooShort = reach.sigma < VERDICT_SIGMAS.evidence;
    const tooShort = ` The background reaches only ${formatSigma(reach.sigma, false)}σ, so none could have been claimed.`;
    return [
      "No fly-by in ",
      data,
      " (",
      significance,
      bestId === null && (candidates.length > 0 ? ", no candidate but mergers" : ", no candidate at all"),
      ").",
      isTooShort && tooShort,
    ];
  }
  const more = candidates.filter(
    ({ id, kind, sigma }) => id !== bestId && kind !== "merger" && sigma >= VERDICT_SIGMAS.evidence,
  ).length;
  const opening = verdict === "detection" ? "A fly-by is detected in " : "Evidence for a fly-by in ";
  return [
    opening,
    data,
    ", at ",
    at,
    " (",
    significance,
    ")",
    more > 0 && `, with ${plural(more, "more candidate")} above 3σ`,
    ".",
  ];
}

function afterVetting({ vetted, bestId }: Facts): Words {
  if (!vetted || vetted.bestId === bestId) return [];
  return [" Without the candidates labelled as glitch or noise, ", significanceOf(vetted), "."];
}

function rateOf({ limit, noLimit, rate }: Facts): Words {
  if (rate) {
    const text = `${formatNumber(rate.median, 2)} per Gpc³ a year`;
    return [
      " The rate of fly-bys is ",
      { text, source: "sensitivity" },
      ` (90%: ${formatRange([rate.low, rate.high])}).`,
    ];
  }
  if (!limit) return [` No limit on the rate: ${noLimit}`];
  return [
    " Fewer than ",
    { text: `${formatNumber(limit.perGpc3Year, 2)} per Gpc³ a year`, source: "sensitivity" },
    ", at 90%.",
  ];
}

/** The answer in words, each figure with where it was measured. It also says what cannot be concluded, and why. */
export function sentenceOf(facts: Facts): SentencePart[] {
  const words: Words = facts.isBlind
    ? [
        "The analysis of ",
        dataOf(facts),
        " is blind: it concludes nothing until it is opened.",
        facts.reach && ` Its background reaches ${formatSigma(facts.reach.sigma, false)}σ.`,
      ]
    : [...finding(facts), ...afterVetting(facts), ...rateOf(facts)];
  return words.flatMap((word) => (!word ? [] : typeof word === "string" ? { text: word } : word));
}
