import { Dices } from "lucide-react";
import { useMemo, useState } from "react";
import { mapDetectors, STACK_ORDER } from "../../core/detector/network.ts";
import { modelCurve, type NoiseModel } from "../../core/detector/noise-models.ts";
import { waveformMatch } from "../../core/waveform/match.ts";
import { whiteNoise, whitenedPreview } from "../../core/waveform/preview.ts";
import { detectorSnr } from "../../core/waveform/snr.ts";
import { Button } from "../common/controls/controls.tsx";
import { Panel } from "../common/controls/layout.tsx";
import { formatFixed, formatLag, formatNumber } from "../common/format.ts";
import { SpectrogramStack } from "../common/plots/SpectrogramStack.tsx";
import { type Shown, type Solution, titleOf } from "./solution.ts";
import styles from "./WaveformView.module.css";

const formatSnr = (snr: number) => (snr < 100 ? formatFixed(snr, 2) : formatNumber(snr, 4));

export function SnrPanel({ solution: { radiations, receptions }, noise }: { solution: Solution; noise: NoiseModel }) {
  const [first, second] = radiations;
  const rows = useMemo(
    () =>
      receptions.map((reception) => {
        const curve = modelCurve(noise, reception.detector);
        return {
          ...reception,
          snrs: [first, second].flatMap((each) => (each ? detectorSnr(each.spectra, reception, curve) : [])),
          match: first && second ? waveformMatch(first.spectra, second.spectra, reception, curve) : null,
        };
      }),
    [first, second, receptions, noise],
  );
  const snrCells = (snrOf: (model: number) => number) =>
    radiations.map(({ name }, model) => (
      <td key={name}>
        <b data-model={name}>{formatSnr(snrOf(model))}</b>
      </td>
    ));
  return (
    <Panel title="Optimal SNR">
      <table className={styles.snrs}>
        <thead>
          <tr>
            {["Site", ...radiations.map(titleOf), "Match", "F₊", "F×", "Delay"].map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ detector, snrs, match, fPlus, fCross, delaySeconds }) => (
            <tr key={detector}>
              <th scope="row" style={{ color: `var(--${detector})` }}>
                {detector}
              </th>
              {snrCells((model) => snrs[model]!)}
              <td>{formatFixed(match, 3)}</td>
              <td>{formatFixed(fPlus, 2)}</td>
              <td>{formatFixed(fCross, 2)}</td>
              <td>{formatLag(delaySeconds)}</td>
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row">All</th>
            {snrCells((model) => Math.hypot(...rows.map(({ snrs }) => snrs[model]!)))}
          </tr>
        </tfoot>
      </table>
    </Panel>
  );
}

export function SpectrogramPanel({
  radiation,
  receptions,
  noise,
  spanSeconds,
}: Shown & { noise: NoiseModel; spanSeconds: number }) {
  const [seed, setSeed] = useState(1);
  const noises = useMemo(() => mapDetectors(STACK_ORDER, (detector) => whiteNoise(seed, detector)), [seed]);
  const strains = useMemo(() => {
    const entries = receptions.map(({ detector, ...response }) => [
      detector,
      whitenedPreview(radiation.waveform, response, modelCurve(noise, detector), noises[detector]),
    ]);
    return Object.fromEntries(entries);
  }, [radiation, receptions, noise, noises]);
  return (
    <Panel
      title={`${titleOf(radiation)} in simulated noise`}
      actions={
        <Button icon={Dices} onClick={() => setSeed(seed + 1)}>
          New noise
        </Button>
      }
    >
      <SpectrogramStack strains={strains} centreGps={0} spanSeconds={spanSeconds} timeName="Time from periastron (s)" />
    </Panel>
  );
}
