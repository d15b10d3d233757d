import { type Cut, describeCut } from "../../../core/ranking/cuts.ts";
import { measureName } from "../../../core/ranking/measure-name.ts";
import type { BestWeight } from "../../../core/statistics/best-weight.ts";
import { type Efficiency, errorOfShare } from "../../../core/statistics/efficiency.ts";
import { waveformModelOf } from "../../../core/waveform/models.ts";
import type { MassBin, Sensitivity, Volumes, VolumeTime } from "../../api/sensitivity/types.ts";
import { table, threeDigits } from "./output.ts";

const NONE = "–";

function share(found: Efficiency): string {
  return found.share === null ? NONE : `${found.share.toFixed(3)} ± ${errorOfShare(found).toFixed(3)}`;
}

const withError = (value: number, error: number) =>
  value > 0 ? `${threeDigits(value)} ± ${Number(error.toPrecision(2))}` : NONE;

const VOLUME_COLUMNS = ["Total mass (M☉)", "Found", "Distance (Mpc)", "VT (Gpc³ yr)"];

function volumeRow({ from, to }: MassBin, volume: VolumeTime): string[] {
  return [
    `${from}–${to}`,
    String(volume.found),
    withError(volume.distanceMpc, volume.errorMpc),
    volume.mpc3 > 0 ? `${volume.gpc3Years.toExponential(2)} ± ${volume.errorGpc3Years.toExponential(1)}` : NONE,
  ];
}

/** Each limit stands beside the VT that it comes from. */
function describeVolumes({ all, byMass, limitAt, noLimit }: Volumes, cut: Cut): string[] {
  const bins = [...byMass, all];
  const atCut = [
    "",
    `Volume at ${describeCut(cut)}:`,
    "",
    table(
      VOLUME_COLUMNS,
      bins.map((bin) => volumeRow(bin, bin.atCut)),
    ),
    "",
  ];
  if (noLimit) return [...atCut, noLimit];
  const at = typeof limitAt === "object" && limitAt ? `the loudest candidate, ${limitAt.triggerId}` : "any trigger";
  const rows = bins.map((bin) => [...volumeRow(bin, bin.atLimit!), bin.rateLimit90?.toExponential(2) ?? NONE]);
  return [
    ...atCut,
    `The limits take the volume at ${at}:`,
    "",
    table([...VOLUME_COLUMNS, "90% limit (/Gpc³/yr)"], rows),
  ];
}

export function describeSensitivity(
  { set, cut, measure, others, triggered, volumes }: Sensitivity,
  weight: Omit<BestWeight, "trials"> | null,
  isSimulated: boolean,
): string {
  const measures = [measure, ...others];
  const columns = [triggered, ...measures];
  const rows = [
    ...triggered.bySnr.map(({ from, to, count }, i) => [
      `${from}–${to}`,
      String(count),
      ...columns.map(({ bySnr }) => share(bySnr[i]!)),
    ]),
    ["All", String(triggered.overall.count), ...columns.map(({ overall }) => share(overall))],
    ["50% at SNR", "", ...columns.map(({ snrAtHalf }) => snrAtHalf?.toFixed(1) ?? NONE)],
  ];
  const [byVariance, byLoss] = [weight?.byVariance, weight?.byLoss].map((trial) => trial?.weight.toFixed(3) ?? NONE);
  return [
    `Set ${set.id}: ${set.doneCount} injections into run ${set.runId}${isSimulated ? " (simulated data)" : ""}, seed ${set.seed}, ${waveformModelOf(set).title} waveform. Share found at ${describeCut(cut)}:`,
    "",
    table(["Network SNR", "Injections", "Any trigger", ...measures.map(measureName)], rows),
    ...(volumes ? describeVolumes(volumes, cut) : []),
    ...(weight?.byVariance ? ["", `Best weight of H1: ${byVariance} by variance, ${byLoss} by loss.`] : []),
  ].join("\n");
}
