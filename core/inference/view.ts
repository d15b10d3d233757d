import { approachOf } from "../waveform/eob/encounter.ts";
import { solveEobOrbit } from "../waveform/eob/orbit.ts";
import { azimuthAt } from "../waveform/eob/waveform.ts";
import type { WaveformName } from "../waveform/models.ts";
import { solveOrbit } from "../waveform/pn/orbit.ts";
import { massSeconds, type Source, type Vector } from "../waveform/source.ts";
import { cross, unit } from "./sky.ts";

// Loud data fix where the observer stands as seen from periastron. A source's own angles hold at its start, and how
// far it turns from there differs from orbit to orbit. So the view is drawn at periastron, and the source is turned.

/** The cosine of the angle from the orbit's normal, and the azimuth from periastron. Isotropic if both are even. */
export type View = { cosine: number; azimuth: number };

/** The view need only be roughly as asked: any turn leaves the prior as it is. */
const TOLERANCE = 1e-3;

const wrapped = (angle: number) => angle - 2 * Math.PI * Math.floor(angle / (2 * Math.PI));

/** Each model's source, turned about its total angular momentum so that it is seen from `view`. */
export const SEEN_FROM: Record<WaveformName, (source: Source, firstSeconds: number, view: View) => Source> = {
  pn(source, firstSeconds, { cosine, azimuth }) {
    const { n, v } = solveOrbit(source, firstSeconds, 0, TOLERANCE).at(-1)!;
    const normal = unit(cross(n, v));
    const [outward, ahead, sine] = [unit(n), cross(normal, unit(n)), Math.sqrt(1 - cosine * cosine)];
    const [x, y, z] = normal.map(
      (part, i) => cosine * part + sine * (Math.cos(azimuth) * outward[i]! + Math.sin(azimuth) * ahead[i]!),
    ) as Vector;
    // Φ₀ counts from the line of nodes, which turns with the spins.
    const turn = Math.atan2(y, x);
    const Theta = Math.atan2(Math.hypot(x, y), z);
    return { ...source, Theta, phi1: wrapped(source.phi1 - turn), phi2: wrapped(source.phi2 - turn) };
  },
  eob(source, firstSeconds, { cosine, azimuth }) {
    const approach = approachOf(source);
    // The model itself refuses such a source.
    if (!(approach.impactParameter > 0)) return source;
    const first = firstSeconds / massSeconds(source);
    const orbit = solveEobOrbit(approach, { halfSpan: -first, tolerance: TOLERANCE });
    return { ...source, Theta: Math.acos(cosine), Phi0: wrapped(azimuthAt(orbit, first) - azimuth) };
  },
};
