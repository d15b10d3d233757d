import { describeCut } from "../../../core/ranking/cuts.ts";
import { measureName } from "../../../core/ranking/measure-name.ts";
import type { BestWeight } from "../../../core/statistics/best-weight.ts";
import { type Efficiency, errorOfShare } from "../../../core/statistics/efficiency.ts";
import type { Sensitivity, Volumes } from "../../api/sensitivity/types.ts";
import { table, threeDigits } from "./output.ts";

const NONE = "–";

function share(found: Efficiency): string {
  return found.share === null ? NONE : `${found.share.toFixed(3)} ± ${errorOfShare(found).toFixed(3)}`;
}

function describeVolumes({ all, byMass, limitAt, noLimit }: Volumes): string[] {
  const withError = (value: number, error: number) =>
    value > 0 ? `${threeDigits(value)} ± ${Number(error.toPrecision(2))}` : NONE;
  const rows = [...byMass, all].map(({ from, to, atCut, rateLimit90 }) => [
    `${from}–${to}`,
    String(atCut.found),
    withError(atCut.distanceMpc, atCut.errorMpc),
    atCut.mpc3 > 0 ? `${atCut.gpc3Years.toExponential(2)} ± ${atCut.errorGpc3Years.toExponential(1)}` : NONE,
    rateLimit90?.toExponential(1) ?? NONE,
  ]);
  const at = typeof limitAt === "object" && limitAt ? `the loudest candidate, ${limitAt.triggerId}` : "any trigger";
  return [
    "",
    table(["Total mass (M☉)", "Found", "Distance (Mpc)", "VT (Gpc³ yr)", "90% limit (/Gpc³/yr)"], rows),
    noLimit ?? `The limits take the volume at ${at}.`,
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
    `Set ${set.id}: ${set.doneCount} injections into run ${set.runId}${isSimulated ? " (simulated data)" : ""}, seed ${set.seed}. Share found at ${describeCut(cut)}:`,
    "",
    table(["Network SNR", "Injections", "Any trigger", ...measures.map(measureName)], rows),
    ...(volumes ? describeVolumes(volumes) : []),
    ...(weight?.byVariance ? ["", `Best weight of H1: ${byVariance} by variance, ${byLoss} by loss.`] : []),
  ].join("\n");
}
