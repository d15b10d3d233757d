import { detectorsOf } from "../../../core/detector/network.ts";
import { cluster } from "../../../core/search/clustering.ts";
import type { Engine } from "../../../core/search/engine.ts";
import { LiveWindows } from "../../../core/search/live-windows.ts";
import { slidIndex } from "../../../core/search/slides.ts";
import { imageOf } from "../../../core/search/trigger.ts";
import { columnGps, STEP_COLUMNS, windowsToSeconds } from "../../../core/signal/grid.ts";

/** A toy search: the loudest tile of the first two detectors in each step, and of those two the quieter. */
export const energyEngine = {
  name: "energy" as const,
  title: "Energy",
  statisticName: "E",
  trialWeight: 0,
  defaults: { leastEnergy: 11 },
  options: [
    { kind: "number", key: "leastEnergy", flag: "--least-energy <e>", help: "E to pass", label: "Least E", least: 5 },
  ],
  describe: ({ leastEnergy }) => [["Threshold of E", String(leastEnergy)]],
  withModel: { rankName: "Logit", rank: (_statistic, logit) => logit, isScoreAlone: true },
  hasWindows: false,
  hasDeepBackground: false,
  scan(chunk, conditioned, { leastEnergy }, vetoes) {
    const { first, count } = chunk.windows;
    const [names, live] = [detectorsOf(chunk.network), new LiveWindows(chunk, vetoes)];
    const tiles = names.slice(0, 2).map((name) => {
      const { energy, frame } = conditioned[name]!;
      return Array.from({ length: count }, (_, index) => {
        const start = STEP_COLUMNS * (first + index + 0.5);
        let loudest = { energy: 0, column: start };
        for (let row = 0; row < frame.rowCount; row++) {
          for (let column = start; column < start + STEP_COLUMNS; column++) {
            const own = energy.values[row * energy.columns + column - frame.originColumn]!;
            if (own > loudest.energy) loudest = { energy: own, column };
          }
        }
        return loudest;
      });
    });
    const triggersAt = (shift: number) =>
      tiles[0]!.flatMap(({ energy, column }, index) => {
        const slid = (position: number) => slidIndex(index, position, shift, count);
        const statistic = Math.min(energy, tiles[1]![slid(1)]!.energy);
        if (statistic <= leastEnergy || !live.isLive(index, shift)) return [];
        const others = names.slice(1).map((name, i) => [name, { slideSeconds: windowsToSeconds(slid(i + 1) - index) }]);
        return { window: first + index, gps: columnGps(column), statistic, correlations: Object.fromEntries(others) };
      });
    return {
      slides: (shifts) =>
        shifts.map((shift) => ({
          shift,
          liveSeconds: live.liveSeconds(shift),
          triggers: cluster(triggersAt(shift)).map((trigger) => ({ ...trigger, image: imageOf(trigger, conditioned) })),
        })),
    };
  },
} satisfies Engine<{ leastEnergy: number }>;
