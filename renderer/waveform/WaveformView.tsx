import { Download, Orbit, RotateCcw } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { NOISE_MODELS, type NoiseModel } from "../../core/detector/noise-models.ts";
import { redshiftAt } from "../../core/waveform/cosmology.ts";
import { SIGNAL_HALF_SECONDS } from "../../core/waveform/model.ts";
import { WAVEFORM_MODELS, type WaveformName } from "../../core/waveform/models.ts";
import { symmetricMassRatio } from "../../core/waveform/source.ts";
import { Button, Segmented, Select } from "../common/controls/controls.tsx";
import { Panel, Split, View } from "../common/controls/layout.tsx";
import { Empty } from "../common/controls/states.tsx";
import { download } from "../common/download.ts";
import { formatNumber } from "../common/format.ts";
import type { ViewProps } from "../common/route.ts";
import { CapturePanel } from "./CapturePanel.tsx";
import { SnrPanel, SpectrogramPanel } from "./DetectorPanels.tsx";
import { OrbitPanel } from "./OrbitPanel.tsx";
import { ParameterRow } from "./ParameterRow.tsx";
import { type Choice, GROUPS, HELD, isAllowed, isDerived, PARAMETERS, type Values } from "./parameters.ts";
import { SkyPanel } from "./SkyPanel.tsx";
import { SpectrumPanel } from "./SpectrumPanel.tsx";
import { StrainPanel } from "./StrainPanel.tsx";
import type { Radiation, Solution } from "./solution.ts";
import { changeValues, resetValues, useChoice } from "./use-choice.ts";
import styles from "./WaveformView.module.css";

const SPANS = [0.04, 0.2, 1, 4].map((seconds) => [seconds, `${seconds} s`] as const);
const NOISES = NOISE_MODELS.map((name) => [name, name] as const);
const MODELS = (["eob", "pn"] as const).map((name) => [name, WAVEFORM_MODELS[name].title] as const);
const MAPS = [
  ["capture", "Capture"],
  ["sky", "Sky"],
] as const;

function saveSource(source: Radiation["source"]): void {
  download("source.json", new Blob([`${JSON.stringify(source, null, 2)}\n`], { type: "application/json" }));
}

function caveatOf({ values, radiations, problems }: Solution): string {
  if (radiations.length === 0) return "";
  const hasSpin = values.chi1 > 0 || values.chi2 > 0;
  const isSlow = radiations[0]!.waveform.passageSeconds > SIGNAL_HALF_SECONDS / 4;
  return [
    ...problems,
    ...radiations.map(({ name, source }) => {
      const model = WAVEFORM_MODELS[name];
      if (hasSpin && !model.hasSpin) return `${model.title} has no spins, and is drawn without them.`;
      return "xi0" in source && model.caution(source);
    }),
    isSlow && `The passage outlasts the ${2 * SIGNAL_HALF_SECONDS} s that are computed.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function Parameters({ choice, values }: { choice: Choice; values: Values }) {
  const [first, second] = HELD[choice.held].map((name) => PARAMETERS[name].label);
  const isPlaced = isAllowed(PARAMETERS.distanceMpc, values.distanceMpc);
  const redshift = isPlaced ? `, at z = ${formatNumber(redshiftAt(values.distanceMpc), 2)}` : "";
  return (
    <Panel
      title="Source"
      actions={
        <Button icon={RotateCcw} onClick={resetValues}>
          Paper's example
        </Button>
      }
      caption={`${first} and ${second!.toLowerCase()} are held. Masses are as observed${redshift}.`}
    >
      {Object.entries(GROUPS).map(([title, names]) => (
        <fieldset key={title} className={styles.group}>
          <legend>{title}</legend>
          {names.map((name) => (
            <ParameterRow
              key={name}
              name={name}
              value={values[name]}
              isDerived={isDerived(choice, name)}
              onChange={changeValues}
            />
          ))}
        </fieldset>
      ))}
    </Panel>
  );
}

function Capture({ values, actions }: { values: Values; actions?: ReactNode }) {
  const isKnown = (["m1", "m2", "speed"] as const).every((name) => isAllowed(PARAMETERS[name], values[name]));
  if (!isKnown)
    return actions ? (
      <Panel title="Capture" actions={actions} padded>
        The speed at infinity is out of range.
      </Panel>
    ) : null;
  return (
    <CapturePanel
      nu={symmetricMassRatio(values)}
      speed={values.speed}
      impact={values.impact}
      actions={actions}
      onChange={changeValues}
    />
  );
}

type PlotsProps = { solution: Solution; radiation: Radiation; noise: NoiseModel; spanSeconds: number };

function Plots({ solution, radiation, noise, spanSeconds }: PlotsProps) {
  const { values, radiations, receptions } = solution;
  const [map, setMap] = useState<"capture" | "sky">("capture");
  const maps = useMemo(() => <Select label="Map" value={map} options={MAPS} onChange={setMap} />, [map]);
  const other = radiations.find((each) => each !== radiation);
  const shown = { radiation, other, receptions };
  return (
    <Split columns="minmax(0, 9fr) minmax(0, 9fr) minmax(0, 12fr)">
      <Split rows="minmax(0, 1fr) minmax(0, 1fr)">
        <OrbitPanel radiation={radiation} other={other} />
        {map === "sky" ? (
          <SkyPanel gps={values.gps} ra={values.ra} dec={values.dec} actions={maps} onChange={changeValues} />
        ) : (
          <Capture values={values} actions={maps} />
        )}
      </Split>
      <Split rows="minmax(0, 4fr) minmax(0, 3fr)">
        <StrainPanel {...shown} spanSeconds={spanSeconds} />
        <SpectrumPanel {...shown} noise={noise} />
      </Split>
      <Split rows="auto minmax(0, 1fr)">
        <SnrPanel solution={solution} noise={noise} />
        <SpectrogramPanel {...shown} noise={noise} spanSeconds={spanSeconds} />
      </Split>
    </Split>
  );
}

export function WaveformView({ params }: ViewProps) {
  const { choice, solution } = useChoice(params[0]);
  const [model, setModel] = useState<WaveformName>("eob");
  const [spanSeconds, setSpanSeconds] = useState(0.2);
  const [noise, setNoise] = useState<NoiseModel>("O2");
  const radiation = solution.radiations.find(({ name }) => name === model) ?? solution.radiations[0];
  return (
    <View
      title="Waveform"
      actions={
        <>
          <Segmented label="Model" value={radiation?.name ?? model} options={MODELS} onChange={setModel} />
          <Segmented label="Noise" value={noise} options={NOISES} onChange={setNoise} />
          <Segmented label="Span" value={spanSeconds} options={SPANS} onChange={setSpanSeconds} />
          <Button icon={Download} disabled={!radiation} onClick={() => radiation && saveSource(radiation.source)}>
            Save source
          </Button>
        </>
      }
    >
      <Split columns="clamp(310px, 21vw, 400px) minmax(0, 1fr)">
        <Parameters choice={choice} values={solution.values} />
        {radiation ? (
          <Split rows="minmax(0, 1fr) auto">
            <Plots solution={solution} radiation={radiation} noise={noise} spanSeconds={spanSeconds} />
            <span role="status" className={styles.caveat}>
              {caveatOf(solution)}
            </span>
          </Split>
        ) : (
          <Split rows="minmax(0, 1fr)" columns="minmax(0, 1fr) minmax(0, 1fr)">
            <div role="alert" className={styles.refusal}>
              <Empty icon={Orbit} title="These values give no fly-by">
                {solution.problems.join(" ")}
              </Empty>
            </div>
            <Capture values={solution.values} />
          </Split>
        )}
      </Split>
    </View>
  );
}
