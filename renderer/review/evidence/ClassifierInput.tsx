import { useQuery } from "@tanstack/react-query";
import { INPUT_PIXELS } from "../../../core/classifier/architecture.ts";
import { STACK_ORDER } from "../../../core/detector/network.ts";
import type { SubjectDetails } from "../../../main/api/review/types.ts";
import type { RunSummary } from "../../../main/api/types.ts";
import { Empty, Loaded } from "../../common/controls/states.tsx";
import { formatFixed } from "../../common/format.ts";
import { InputImage, inputColours, inputMostEnergy } from "../InputImage.tsx";
import { modelInputQuery } from "../queries.ts";
import { settings } from "../settings.ts";
import styles from "./Evidence.module.css";

const PANEL_PIXELS = INPUT_PIXELS / STACK_ORDER.length;
const [FOR, AGAINST] = [
  [255, 170, 50],
  [90, 170, 255],
] as const;

/** On black, so that the picture reads the same in both themes. */
function saliencyColours(shares: Float32Array, most: number): Uint8ClampedArray<ArrayBuffer> {
  return Uint8ClampedArray.from({ length: 4 * shares.length }, (_, i) => {
    const share = shares[i >> 2]!;
    return i % 4 === 3 ? 255 : (share > 0 ? FOR : AGAINST)[i % 4]! * Math.sqrt(Math.abs(share) / most);
  });
}

function Panels({ network, pixels, saliency }: { network: string; pixels: Uint8Array; saliency: Float32Array | null }) {
  const mostEnergy = inputMostEnergy(pixels, settings.useValue().mostEnergy);
  const most = saliency?.reduce((peak, share) => Math.max(peak, Math.abs(share)), Number.MIN_VALUE) ?? 0;
  return (
    <div className={styles.input}>
      <div>
        {STACK_ORDER.map((detector, i) => {
          if (!network.includes(detector)) return null;
          const part = [i * PANEL_PIXELS, (i + 1) * PANEL_PIXELS] as const;
          const shares = saliency?.subarray(...part);
          const sum = shares?.reduce((total, share) => total + share, 0);
          return (
            <figure key={detector}>
              <InputImage
                role="img"
                aria-label={`The classifier's input from ${detector}`}
                colours={inputColours(pixels.subarray(...part), mostEnergy)}
              />
              {shares && (
                <InputImage
                  role="img"
                  aria-label={`What decided in ${detector}`}
                  colours={saliencyColours(shares, most)}
                />
              )}
              <figcaption>
                <b style={{ color: `var(--${detector})` }}>{detector}</b>
                {sum !== undefined && ` ${sum > 0 ? "+" : ""}${formatFixed(sum, 1)}`}
              </figcaption>
            </figure>
          );
        })}
      </div>
      <p>
        The input: 0.7 s, 20–800 Hz, energy 0–{mostEnergy}.{" "}
        {saliency
          ? "Beside it, gradient × input and its sum: orange raises the logit, blue lowers it."
          : "No model ranks this run."}
      </p>
    </div>
  );
}

export function ClassifierInput({
  run,
  details: { key, network, trigger },
}: {
  run: RunSummary;
  details: SubjectDetails;
}) {
  const query = useQuery({ ...modelInputQuery(run, key), enabled: trigger !== null });
  if (!trigger) return <Empty title="Nothing triggered here">So the classifier was given no image.</Empty>;
  return <Loaded query={query}>{(input) => <Panels network={network} {...input} />}</Loaded>;
}
