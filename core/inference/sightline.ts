import { memoize } from "../numerics/memoize.ts";
import type { Random } from "../numerics/random.ts";
import type { Vector } from "../waveform/source.ts";
import { distanceAverage, drawSignedSnr } from "./distance.ts";
import type { Norms } from "./overlaps.ts";
import { resample, sharesOf } from "./weights.ts";

const FINE_ANGLES = 256;
const turns = memoize(
  (count: number) => ({ cos: Math.cos(Math.PI / count), sin: Math.sin(Math.PI / count) }),
  FINE_ANGLES,
);
const [snrs, volumes] = [new Float64Array(FINE_ANGLES), new Float64Array(FINE_ANGLES)];

/**
 * One waveform from one direction at one time, summed over the detectors. With c = cos 2ψ and s = sin 2ψ, at 1 Mpc,
 * (d|h) = c dataCos + s dataSin and (h|h) = c² normCos + 2 c s normMixed + s² normSin.
 */
export class Sightline {
  readonly direction: Vector;
  /** From the trigger, at the Earth's centre. */
  readonly seconds: number;
  dataCos = 0;
  dataSin = 0;
  normCos = 0;
  normMixed = 0;
  normSin = 0;

  constructor(direction: Vector, seconds: number) {
    this.direction = direction;
    this.seconds = seconds;
  }

  add({ fPlus, fCross }: { fPlus: number; fCross: number }, norms: Norms, dataPlus: number, dataCross: number): void {
    const both = fPlus * fCross;
    this.dataCos += fPlus * dataPlus + fCross * dataCross;
    this.dataSin += fCross * dataPlus - fPlus * dataCross;
    this.normCos += fPlus * fPlus * norms.plus + 2 * both * norms.mixed + fCross * fCross * norms.cross;
    this.normSin += fCross * fCross * norms.plus - 2 * both * norms.mixed + fPlus * fPlus * norms.cross;
    this.normMixed += both * (norms.plus - norms.cross) + (fCross * fCross - fPlus * fPlus) * norms.mixed;
  }

  /** The square of the matched-filter SNR at the best polarisation. */
  get mostSnrSquared(): number {
    const { dataCos, dataSin, normCos, normMixed, normSin } = this;
    return (
      (dataCos * dataCos * normSin - 2 * dataCos * dataSin * normMixed + dataSin * dataSin * normCos) /
      (normCos * normSin - normMixed * normMixed)
    );
  }

  snrAtOneMpc(cos: number, sin: number): number {
    return Math.sqrt(
      Math.max(1e-100, cos * cos * this.normCos + 2 * cos * sin * this.normMixed + sin * sin * this.normSin),
    );
  }

  /** Fills `snrs` and `volumes` at `count` values of 2ψ over half a turn, and gives the largest matched-filter SNR. */
  #scan(firstAngle: number, count: number, turn: { cos: number; sin: number }): number {
    let cos = Math.cos(firstAngle);
    let sin = Math.sin(firstAngle);
    let loudest = 0;
    for (let i = 0; i < count; i++) {
      const reach = this.snrAtOneMpc(cos, sin);
      snrs[i] = Math.abs(cos * this.dataCos + sin * this.dataSin) / reach;
      volumes[i] = reach * reach * reach;
      if (snrs[i]! > loudest) loudest = snrs[i]!;
      const next = cos * turn.cos - sin * turn.sin;
      sin = sin * turn.cos + cos * turn.sin;
      cos = next;
    }
    return loudest;
  }

  /**
   * Gives a function that averages the likelihood ratio over polarisation and distance, weighted by the volume that
   * is heard (the cube of the SNR at 1 Mpc), and returns the log. Its grid is shifted at random, so it has no bias.
   */
  static averager(random: Random, leastSnr: number, loudestSnr: number): (line: Sightline) => number {
    const count = Math.min(FINE_ANGLES, 8 + Math.ceil(loudestSnr));
    const [overDistance, turn] = [distanceAverage(leastSnr), turns(count)];
    return (line) => {
      const most = line.#scan(random.uniform(0, Math.PI / count), count, turn) ** 2 / 2;
      let sum = 0;
      for (let i = 0; i < count; i++) {
        const ln = (snrs[i]! * snrs[i]!) / 2 - most;
        if (ln > -25) sum += volumes[i]! * overDistance(snrs[i]!) * Math.exp(ln);
      }
      return most + Math.log(sum / count);
    };
  }

  /** A polarisation and a distance from their posterior. */
  draw(random: Random, leastSnr: number) {
    const firstAngle = random.uniform(0, Math.PI / FINE_ANGLES);
    this.#scan(firstAngle, FINE_ANGLES, turns(FINE_ANGLES));
    const overDistance = distanceAverage(leastSnr);
    const lnWeights: number[] = [];
    for (let i = 0; i < FINE_ANGLES; i++)
      lnWeights.push(snrs[i]! ** 2 / 2 + Math.log(volumes[i]! * overDistance(snrs[i]!)));
    const [index = 0] = resample(random, sharesOf(lnWeights), 1);
    const angle = firstAngle + (index * Math.PI) / FINE_ANGLES;
    const reach = this.snrAtOneMpc(Math.cos(angle), Math.sin(angle));
    const z = (Math.cos(angle) * this.dataCos + Math.sin(angle) * this.dataSin) / reach;
    const snr = drawSignedSnr(random, z, leastSnr);
    return {
      psi: (snr < 0 ? angle + Math.PI : angle) / 2,
      distanceMpc: reach / Math.abs(snr),
      optimalSnr: Math.abs(snr),
      matchedSnr: Math.sign(snr) * z,
      lnLikelihood: snr * z - snr ** 2 / 2,
    };
  }
}
