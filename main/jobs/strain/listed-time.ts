import { DETECTORS, type Detector, mapDetectors, NETWORKS, type Network } from "../../../core/detector/network.ts";
import { coincidentSegments } from "../../../core/search/coincidence.ts";
import { coalesce, type Span, subtract, totalSeconds } from "../../../core/time/segments.ts";
import { type TimeList, vetoesOfLists } from "../../formats/vetoes.ts";

export type ListedTime = {
  detectors: { detector: Detector; good: Span[]; vetoed: Span[] }[];
  /** The time in which just these detectors are good. */
  networks: { network: Network; seconds: number; spans: Span[] }[];
};

/** What the lists alone, with no strain, say could be searched. */
export function listedTime(lists: readonly TimeList[]): ListedTime {
  const vetoes = vetoesOfLists(lists);
  const detectors = DETECTORS.map((detector) => {
    const spansOf = (all: readonly Pick<TimeList, "detector" | "spans">[]) =>
      coalesce(all.flatMap((list) => ((list.detector ?? detector) === detector ? list.spans : [])));
    const having = (meaning: TimeList["meaning"]) => spansOf(lists.filter((list) => list.meaning === meaning));
    return { detector, good: subtract(having("good"), spansOf(vetoes)), vetoed: having("vetoed") };
  });
  // A list for all detectors narrows their time, but is no sign that one of them was observing.
  const observing = DETECTORS.filter((one) => lists.some((list) => list.detector === one && list.meaning === "good"));
  const { segments } = coincidentSegments(
    mapDetectors(observing, (one) => detectors.find(({ detector }) => detector === one)!.good),
  );
  return {
    detectors: detectors.filter(({ good, vetoed }) => good.length + vetoed.length > 0),
    networks: NETWORKS.flatMap((network) => {
      const spans = coalesce(segments.filter((segment) => segment.network === network));
      return spans.length > 0 ? { network, seconds: totalSeconds(spans), spans } : [];
    }),
  };
}
