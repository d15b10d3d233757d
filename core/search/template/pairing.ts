import { detectorsOf, type Network } from "../../detector/network.ts";
import { withScratch } from "../../kernels/kernels.ts";
import { Random } from "../../numerics/random.ts";
import type { WeightedCoincidences } from "../deep-background.ts";
import { Urn } from "../sampling.ts";
import { Coincidences, type Seed, seedOf } from "./coincidences.ts";
import { FINE_RATE_HZ } from "./fine-snr.ts";
import { SNR_RATE_HZ } from "./matched-filter.ts";
import { type PairingSlice, SHIFT_SECONDS } from "./pairing-block.ts";
import { PIECE_SAMPLES, strataOf } from "./pairing-strata.ts";
import { rankOfRun } from "./rank.ts";
import type { TemplateSettings } from "./settings.ts";
import { stretchesOf } from "./stretch-store.ts";
import { marginOf, STRETCH_SAMPLES, type Stretch, StretchSeries } from "./stretches.ts";

/** Steps of this size fill a range more evenly than random ones. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;
/** As in the slides: closer than this, two detectors could have heard one event. */
const APART_SECONDS = 1;
/** The share of the third detector's draws that favour its loud stretches, which are rare but raise a rank most. */
const LOUD_THIRD_SHARE = 0.25;

/** Draws a third detector's stretch, at a time unrelated to the others'. `weight` makes up for the favour. */
function thirdDrawer(stretches: readonly Stretch[], random: Random) {
  const total = stretches.reduce((sum, { weight }) => sum + weight, 0);
  const chanceOf = ({ weight }: Stretch) =>
    ((1 - LOUD_THIRD_SHARE) * weight) / total + LOUD_THIRD_SHARE / stretches.length;
  const urn = new Urn(stretches, chanceOf);
  return (others: readonly Stretch[]) => {
    let drawn = urn.at(random.uniform());
    for (let tries = 0; tries < 20 && !others.every((other) => isApart(other, drawn.item)); tries++)
      drawn = urn.at(random.uniform());
    return { ...drawn, weight: drawn.item.weight / total / chanceOf(drawn.item) };
  };
}

const isApart = (a: Stretch, b: Stretch) => Math.abs(a.gps - b.gps) > APART_SECONDS;

function unpack(settings: TemplateSettings, { network, blockId, stretches: shared, draws }: PairingSlice) {
  const [stretches, rank] = [shared.map(stretchesOf), rankOfRun(settings)];
  const strata = withScratch(() => strataOf(network, stretches, seriesFor(network, settings), rank, draws));
  return { blockId, stretches, rank, strata };
}

const seriesFor = (network: Network, { bank }: TemplateSettings) =>
  detectorsOf(network).map((_, position) => new StretchSeries(marginOf(network, position), bank!.templates.length));

/** A thread takes several slices of a block, one after another. */
let latest: WeakRef<ReturnType<typeof unpack>> | undefined;

function blockOf(settings: TemplateSettings, task: PairingSlice) {
  const known = latest?.deref();
  if (known?.blockId === task.blockId) return known;
  const block = unpack(settings, task);
  latest = new WeakRef(block);
  return block;
}

/**
 * Pairs peaks with the other detector's stretches of other chunks, by the very code that judges the zero lag.
 * A peak meets each sample of the other detector in one shift out of a hundred, and the weights say so.
 */
export function pairSlice(settings: TemplateSettings, task: PairingSlice): WeightedCoincidences {
  const { network, slice, slices } = task;
  const { stretches, rank, strata } = blockOf(settings, task);
  const names = detectorsOf(network);
  const margins = names.map((_, position) => marginOf(network, position));
  const drawThird = stretches[2] && thirdDrawer(stretches[2], new Random("third", slice));
  const found = { statistics: [] as number[], weights: [] as number[], gps: names.map((): number[] => []) };
  withScratch(() => {
    const coincidences = new Coincidences(network, settings);
    const series = seriesFor(network, settings);
    const [shown, centres]: [Stretch[], number[]] = [[], []];
    const show = (position: number, stretch: Stretch, centre: number) => {
      series[position]!.show(stretch);
      shown[position] = stretch;
      centres[position] = centre;
    };

    const starts = new Random("pairing");
    for (const { position, seeds, partners, draws } of strata) {
      const [seedStart, partnerStart, other] = [starts.uniform(), starts.uniform(), 1 - position];
      const weight = (seeds.total * partners.total * PIECE_SAMPLES) / (SNR_RATE_HZ * SHIFT_SECONDS) / draws;
      let seed: Seed | undefined;
      for (let draw = Math.floor((draws * slice) / slices); draw < Math.floor((draws * (slice + 1)) / slices); draw++) {
        const { stretch, peak } = seeds.at((draw + seedStart) / draws).item;
        const { item: partner, within } = partners.at((partnerStart + draw * GOLDEN_STEP) % 1);
        if (partner.stretch.chunk === stretch.chunk || !isApart(stretch, partner.stretch)) continue;
        show(position, stretch, peak.sample);
        show(other, partner.stretch, partner.first + Math.floor(within * PIECE_SAMPLES));
        if (seed?.peak !== peak) seed = seedOf(series[position]!, position, peak);
        const templates = coincidences.templatesFor(seed, series[other]!, centres[other]!);
        if (!templates) continue;
        const third = drawThird?.([stretch, partner.stretch]);
        if (third) show(2, third.item, margins[2]! + Math.floor(third.within * STRETCH_SAMPLES));
        const coincidence = coincidences.judge(seed, templates, series, centres);
        const statistic = coincidence && rank.of(coincidence.match);
        if (statistic === null || statistic <= settings.templateThreshold) continue;
        found.statistics.push(statistic);
        found.weights.push(weight * (third?.weight ?? 1));
        found.gps.forEach((times, own) => {
          const seconds = (centres[own]! - margins[own]!) / SNR_RATE_HZ + coincidence!.offsets[own]! / FINE_RATE_HZ;
          times.push(shown[own]!.gps + seconds);
        });
      }
    }
  });
  return {
    statistics: Float64Array.from(found.statistics),
    weights: Float32Array.from(found.weights),
    gps: found.gps.map((times) => Float64Array.from(times)),
  };
}
