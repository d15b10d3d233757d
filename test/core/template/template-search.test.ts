import { describe, expect, it } from "vitest";
import { antennaResponse } from "../../../core/detector/antenna.ts";
import { type Detector, detectorsOf, mapDetectors, type Network } from "../../../core/detector/network.ts";
import { spectrumOf } from "../../../core/detector/noise-curve.ts";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { Random } from "../../../core/numerics/random.ts";
import { rankOf } from "../../../core/ranking/ranker.ts";
import { planChunks } from "../../../core/search/chunks.ts";
import { type ChunkSearch, conditionChunk, searchChunk } from "../../../core/search/search-chunk.ts";
import { DEFAULT_SETTINGS } from "../../../core/search/settings.ts";
import { buildBank, shapesOf } from "../../../core/search/template/bank.ts";
import { CHI_SQUARE_DEGREES, chiSquare, spectrumAbout } from "../../../core/search/template/consistency.ts";
import { countPeaks } from "../../../core/search/template/counted-rank.ts";
import type { ChunkPeaks } from "../../../core/search/template/learned-rank.ts";
import type { SingleTrigger } from "../../../core/search/template/match.ts";
import { filterDetector } from "../../../core/search/template/matched-filter.ts";
import { rankOfRun, type TemplateMatch } from "../../../core/search/template/rank.ts";
import { COLUMN_SECONDS } from "../../../core/signal/grid.ts";
import { type Strain, sliceStrain } from "../../../core/signal/strain.ts";
import { GaussianNoise } from "../../../core/simulation/gaussian-noise.ts";
import { addGlitch, drawGlitch, type GlitchKind } from "../../../core/simulation/glitch.ts";
import { addInjection, physicalSpectra } from "../../../core/simulation/injection.ts";
import { PAPER_POPULATION } from "../../../core/simulation/population.ts";
import type { Span } from "../../../core/time/segments.ts";
import { optimalSnrs } from "../../../core/waveform/snr.ts";
import { PAPER_EXAMPLE, PAPER_EXAMPLE_PLACE as place } from "../../../core/waveform/source.ts";

const curves = mapDetectors(detectorsOf("H1L1V1"), (detector) => modelCurve("O2", detector));
const spectra = mapDetectors(detectorsOf("H1L1V1"), (detector) => spectrumOf(curves[detector]!));
const bank = buildBank(PAPER_POPULATION, spectra, 800);
const settings = { ...DEFAULT_SETTINGS, engine: "template" as const, bank, slides: 0 };
const span = { startGps: place.gps - 48, endGps: place.gps + 48 };

type Addition = (detector: Detector, strain: Strain) => void;

function scene(network: Network, ...additions: Addition[]) {
  const strains = mapDetectors(detectorsOf(network), (detector) => {
    const samples = new GaussianNoise(3, detector, curves[detector]!, 2048).strain(span.startGps, 96);
    const strain = { startGps: span.startGps, rateHz: 2048, samples };
    for (const add of additions) add(detector, strain);
    return strain;
  });
  return { chunk: planChunks({ ...span, network }, span)[0]!, strains };
}

function search(network: Network, additions: Addition[], slides = 0, vetoes: Record<string, Span[]> = {}) {
  const { chunk, strains } = scene(network, ...additions);
  return searchChunk(chunk, strains, { ...settings, slides }, { vetoes }) as ChunkSearch;
}

const flyby =
  (distanceMpc = 20, lateSeconds: Partial<Record<Detector, number>> = {}, h1Sign = 1): Addition =>
  (detector, strain) => {
    const late = { ...strain, startGps: strain.startGps - (lateSeconds[detector] ?? 0) };
    const own = addInjection(
      new Float64Array(strain.samples.length),
      late,
      { source: { ...PAPER_EXAMPLE, distanceMpc }, place },
      detector,
    );
    for (const [i, value] of own.entries()) strain.samples[i]! += (detector === "H1" ? h1Sign : 1) * value;
  };

const glitch =
  (where: Detector, kind: GlitchKind, gps: number, snr: number): Addition =>
  (detector, strain) => {
    if (detector === where)
      addGlitch(strain.samples, strain, drawGlitch(new Random(1), kind, gps, snr), curves[where]!);
  };

const near = ({ zeroLag }: ChunkSearch) => zeroLag.find(({ gps }) => Math.abs(gps - place.gps) < 0.15);

describe("the bank", () => {
  it("covers the paper's population with a handful of templates", () => {
    expect(bank.templates.length).toBeLessThanOrEqual(10);
    expect(bank.coverage.share).toBeGreaterThan(0.9);
    expect(bank.templates.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1, 9);
  });

  it("moves up in frequency for lighter sources", () => {
    const light = buildBank({ ...PAPER_POPULATION, mass: [0.5, 2], distanceMpc: [0.1, 2] }, spectra, 800, 20);
    expect(light.templates.at(-1)!.meanHz).toBeGreaterThan(bank.templates.at(-1)!.meanHz);
  });
});

describe("the template search, in simulated noise", () => {
  it.each(["H1L1V1", "H1L1", "L1V1", "H1V1"] as const)("finds the paper's example in %s at its SNRs", (network) => {
    const trigger = near(search(network, [flyby(12)]))!;
    const { snrs } = optimalSnrs(physicalSpectra({ ...PAPER_EXAMPLE, distanceMpc: 12 })!, place, curves);
    const [reference, ...others] = detectorsOf(network);
    for (const detector of detectorsOf(network))
      expect(Math.abs(trigger.match!.snrs[detector]! - snrs[detector]!)).toBeLessThan(2.5 + 0.05 * snrs[detector]!);
    for (const detector of others) {
      const delay = antennaResponse(detector, place).delaySeconds - antennaResponse(reference, place).delaySeconds;
      expect(Math.abs(trigger.correlations[detector]!.lagColumns * COLUMN_SECONDS - delay)).toBeLessThan(0.003);
    }
  });

  it("ranks a signal lower when its phase, or its delay, is one that no sky position gives", () => {
    const statistic = (signal: Addition) => near(search("H1L1", [signal]))?.statistic ?? -Infinity;
    const right = statistic(flyby(40));
    expect(statistic(flyby(40, {}, -1))).toBeLessThan(right - 1);
    expect(statistic(flyby(40, { H1: 0.05 }))).toBeLessThan(right - 5);
  });

  it("is not vetoed by a glitch in V1", () => {
    const [clean, spoiled] = [[], [glitch("V1", "blip", place.gps, 30)]].map(
      (more) => near(search("H1L1V1", [flyby(30), ...more]))!.statistic,
    );
    expect(spoiled).toBeGreaterThan(settings.templateThreshold + 8);
    expect(spoiled).toBeLessThan(clean! + 3);
  });

  it("gates a very loud glitch, which then makes no trigger in any slide", () => {
    const { slides } = search("H1L1", [glitch("L1", "veryLoud", place.gps, 2000)], 200);
    expect(slides.flatMap(({ triggers }) => triggers).filter(({ gps }) => Math.abs(gps - place.gps) < 0.3)).toEqual([]);
  });

  it("finds nothing in vetoed time, and counts that time out", () => {
    const veto = { startGps: place.gps - 1.5, endGps: place.gps + 1.5 };
    const [open, vetoed] = [{}, { H1: [veto] }].map((vetoes) => search("H1L1", [flyby()], 0, vetoes as never));
    expect([Boolean(near(open!)), Boolean(near(vetoed!))]).toEqual([true, false]);
    expect(Math.abs(open!.searchedSeconds - vetoed!.searchedSeconds - 3.15)).toBeLessThan(0.16);
  });

  it("gives a signal in a slide the rank that it has at zero lag", () => {
    const zeroLag = near(search("H1L1", [flyby(30)]))!;
    const { slides } = search("H1L1", [flyby(30, { H1: 1.5 })], 10);
    const slid = slides.find(({ shift }) => shift === 10)!.triggers.find(({ gps }) => Math.abs(gps - place.gps) < 0.1)!;
    expect(slid.match!.snrs.L1).toBeCloseTo(zeroLag.match!.snrs.L1!, 0);
    expect(Math.abs(slid.correlations.H1!.lagColumns - zeroLag.correlations.H1!.lagColumns)).toBeLessThan(2);
    expect(slid.statistic).toBeGreaterThan(settings.templateThreshold + 8);
  });

  it("has the χ² of 10 degrees of freedom in noise", () => {
    const { chunk, strains } = scene("H1L1");
    const values = withScratch(() => {
      const { overwhitened, filters } = filterDetector(conditionChunk(chunk, strains).L1!, shapesOf(bank));
      return Array.from({ length: 400 }, (_, i) =>
        chiSquare(spectrumAbout(overwhitened, 8 + i / 5), filters[i % filters.length]!),
      );
    });
    expect(values.reduce((sum, value) => sum + value) / values.length / CHI_SQUARE_DEGREES).toBeCloseTo(1, 0.7);
  });

  it("finds a glitch's shape and phase among the rivals", () => {
    const index = bank.rivals!.findIndex(({ name }) => name === "Tomte");
    const tomte = (phase: number): Addition => {
      const fitted = { class: "Tomte" as const, ...bank.rivals![index]!, phase };
      const drawn = { ...drawGlitch(new Random(1), "tomte", place.gps + 10 * phase, 30), fitted };
      return (detector, strain) => detector === "L1" && addGlitch(strain.samples, strain, drawn, curves.L1!);
    };
    const peaks = search("H1L1", [tomte(-1), tomte(2.5)]).rings![0]!.rings as SingleTrigger[];
    for (const phase of [-1, 2.5]) {
      const { snrs, phases } = peaks.find(({ gps }) => Math.abs(gps! - place.gps - 10 * phase) < 0.1)!.rivals!;
      expect(snrs.indexOf(Math.max(...snrs))).toBe(index);
      expect(Math.abs(snrs[index]! - 30)).toBeLessThan(4);
      expect(Math.abs(phases[index]! - phase)).toBeLessThan(0.35);
    }
  });

  it("measures a detector's sensitivity alike in chunks of any length", () => {
    const { strains } = scene("H1L1");
    const [long, short] = [96, 40].map((seconds) => {
      const own = { ...span, endGps: span.startGps + seconds };
      const cut = mapDetectors(detectorsOf("H1L1"), (detector) => sliceStrain(strains[detector]!, own));
      const { rings } = searchChunk(planChunks({ ...own, network: "H1L1" }, own)[0]!, cut, settings) as ChunkSearch;
      return (rings![0] as ChunkPeaks).noise.sensitivities[2]!;
    });
    // A spectrum from 40 s is good to some 10%. One that went by the length would be off by 40%.
    expect(Math.abs(short! / long! - 1)).toBeLessThan(0.2);
  });

  it("explains a rank by parts that add up to it", () => {
    const { match, statistic } = near(search("H1L1V1", [flyby(30)]))!;
    const parts = rankOfRun(settings).parts(match as TemplateMatch);
    expect(parts.reduce((sum, { value }) => sum + value, 0)).toBeCloseTo(statistic, 9);
  });

  it("ranks a run without rivals by how often each template peaks", () => {
    const match = near(search("H1L1", [flyby(30)]))!.match as TemplateMatch;
    const rankAfter = (count: number) => {
      const ringRates = countPeaks(bank.templates.length, [
        { detector: "H1", seconds: 3600, rings: [] },
        { detector: "L1", seconds: 3600, rings: Array(count).fill({ ...match.rings.L1, snr: 20, isMisfit: false }) },
      ]);
      return rankOfRun({ ...settings, ringRates }).of(match);
    };
    expect(rankAfter(10) - rankAfter(1000)).toBeCloseTo(Math.log(100), 0);
  });
});

describe("two engines", () => {
  it("rank by the logit, or by Λ less what the model doubts", () => {
    expect(rankOf("correlation", 0.4, 3)).toBe(3);
    expect(rankOf("template", 25, 0)).toBeCloseTo(25 + Math.log(0.5), 12);
    expect(rankOf("template", 25, -800)).toBe(-775);
  });
});
