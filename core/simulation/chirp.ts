import { antennaResponse, type Site, type SkyPlace } from "../detector/antenna.ts";
import { type ByDetector, mapDetectors } from "../detector/network.ts";
import type { Random } from "../numerics/random.ts";
import { inverseRealFft } from "../signal/fft.ts";
import {
  addFrame,
  antiAliasGain,
  frameAbout,
  ramp,
  reaches,
  type SampleGrid,
  STRAIN_SCALE,
} from "../waveform/frame.ts";
import type { Binary } from "../waveform/merger/binary.ts";
import { inspiralHz, phenomD } from "../waveform/merger/phenom-d.ts";
import { detectorsIn, type Noise, type Snrs, strainSnr, withNetworkSnr } from "../waveform/snr.ts";
import { drawPlace, type Range } from "./population.ts";

/** An IMRPhenomD merger. Truth that an older version stored has no spins. */
export type ChirpSource = Pick<Binary, "m1" | "m2"> &
  Partial<Binary> & { inclination: number; phase: number; distanceMpc: number };
/** Plain JSON. The merger passes the Earth's centre at `place.gps`. */
export type Chirp = Snrs & { source: ChirpSource; place: SkyPlace };

export const CHIRP_LEAD_SECONDS = 7;
const TAIL_SECONDS = 0.5;
const SNR_RATE_HZ = 2048;
/** A light pair is faded in higher, where its inspiral fits in the lead. */
const LOWEST_HZ = 10;
const FADE_HZ = 4;
const FADE_START_SECONDS = 6;
const TOTAL_MASS: Range = [20, 120];
const MOST_SPIN = 0.5;

export function addChirp(
  samples: Float64Array,
  grid: SampleGrid,
  { source, place }: Pick<Chirp, "source" | "place">,
  site: Site,
): Float64Array {
  const { fPlus, fCross, delaySeconds } = antennaResponse(site, place);
  const frame = frameAbout(grid, place.gps, CHIRP_LEAD_SECONDS, TAIL_SECONDS, delaySeconds);
  if (!reaches(frame, samples)) return samples;
  const binary = { chi1: 0, chi2: 0, ...source };
  const { amplitude, phase, lastHz } = phenomD(binary);
  const firstHz = Math.max(LOWEST_HZ, inspiralHz(binary, FADE_START_SECONDS));
  const cosine = Math.cos(source.inclination);
  const [inPhase, quadrature] = [0.5 * fPlus * (1 + cosine * cosine), -fCross * cosine];
  const stepHz = grid.rateHz / frame.size;
  const gain = (STRAIN_SCALE * stepHz * Math.hypot(inPhase, quadrature)) / source.distanceMpc;
  const turn = source.phase + Math.atan2(quadrature, inPhase);
  const values = new Float32Array(frame.size);
  for (let bin = Math.ceil(firstHz / stepHz); bin < Math.min(frame.size / 2, lastHz / stepHz); bin++) {
    const hz = bin * stepHz;
    const size = gain * amplitude(hz) * ramp((hz - firstHz) / FADE_HZ) * antiAliasGain(hz, grid.rateHz);
    const angle = phase(hz) + turn + 2 * Math.PI * hz * frame.firstSeconds;
    values[2 * bin] = size * Math.cos(angle);
    values[2 * bin + 1] = size * Math.sin(angle);
  }
  addFrame(samples, frame, inverseRealFft(values, values), 1 / STRAIN_SCALE);
  return samples;
}

/** Log-uniform in total mass (M☉), and placed at the distance that gives `networkSnr`: 8 to 30 unless given. */
export function drawChirp(
  random: Random,
  gps: number,
  noises: ByDetector<Noise>,
  networkSnr?: number,
  totalMasses = TOTAL_MASS,
): Chirp {
  const [totalMass, ratio, typicalSnr] = [
    random.logUniform(...totalMasses),
    random.uniform(0.4, 1),
    random.logUniform(8, 30),
  ];
  const place = drawPlace(random, "isotropic", gps);
  const source = {
    m1: totalMass / (1 + ratio),
    m2: (totalMass * ratio) / (1 + ratio),
    inclination: Math.acos(random.uniform(-1, 1)),
    phase: random.uniform(0, 2 * Math.PI),
    chi1: random.uniform(-MOST_SPIN, MOST_SPIN),
    chi2: random.uniform(-MOST_SPIN, MOST_SPIN),
    distanceMpc: 1,
  };
  const grid = { startGps: gps - CHIRP_LEAD_SECONDS - 0.25, rateHz: SNR_RATE_HZ };
  const detectors = detectorsIn(noises);
  const near = mapDetectors(detectors, (detector) => {
    const strain = addChirp(
      new Float64Array((CHIRP_LEAD_SECONDS + 1) * SNR_RATE_HZ),
      grid,
      { source, place },
      detector,
    );
    return strainSnr(strain, SNR_RATE_HZ, noises[detector]!);
  });
  const distanceMpc = withNetworkSnr(near).networkSnr / (networkSnr ?? typicalSnr);
  const snrs = mapDetectors(detectors, (detector) => near[detector]! / distanceMpc);
  return { source: { ...source, distanceMpc }, place, ...withNetworkSnr(snrs) };
}
