import { Download, Orbit, RotateCcw } from "lucide-react";
import { useState } from "react";
import { NOISE_MODELS, type NoiseModel } from "../../core/detector/noise-models.ts";
import { SIGNAL_HALF_SECONDS } from "../../core/waveform/pn/waveform.ts";
import type { Source } from "../../core/waveform/source.ts";
import { Button, Segmented } from "../common/controls/controls.tsx";
import { Panel, Split, View } from "../common/controls/layout.tsx";
import { Empty } from "../common/controls/states.tsx";
import { download } from "../common/download.ts";
import type { ViewProps } from "../common/route.ts";
import { SnrPanel, SpectrogramPanel } from "./DetectorPanels.tsx";
import { OrbitPanel } from "./OrbitPanel.tsx";
import { ParameterRow } from "./ParameterRow.tsx";
import { type Choice, GROUPS, PARAMETERS, shownValues } from "./parameters.ts";
import { SkyPanel } from "./SkyPanel.tsx";
import { SpectrumPanel } from "./SpectrumPanel.tsx";
import { StrainPanel } from "./StrainPanel.tsx";
import type { Solution } from "./solution.ts";
import { changeValues, resetValues, useChoice } from "./use-choice.ts";
import styles from "./WaveformView.module.css";

const SPANS = [0.04, 0.2, 1, 4].map((seconds) => [seconds, `${seconds} s`] as const);
const NOISES = NOISE_MODELS.map((name) => [name, name] as const);
const TRUSTED_SPEED = 0.4;

function saveSource(source: Source): void {
  download("source.json", new Blob([`${JSON.stringify(source, null, 2)}\n`], { type: "application/json" }));
}

function caveatOf({ radiation }: Solution, vMax: number): string | undefined {
  if (vMax > TRUSTED_SPEED) return `Above ${TRUSTED_SPEED} c the post-Newtonian orbit is rough.`;
  if (radiation.waveform.passageSeconds > SIGNAL_HALF_SECONDS / 4)
    return `The passage outlasts the ${2 * SIGNAL_HALF_SECONDS} s that are computed.`;
}

function Parameters({ values, held }: Choice) {
  const derived = held === "vMax" ? "impact" : "vMax";
  return (
    <Panel
      title="Source"
      actions={
        <Button icon={RotateCcw} onClick={resetValues}>
          Paper's example
        </Button>
      }
      caption={`${PARAMETERS[held].label} is held; the ${PARAMETERS[derived].label.toLowerCase()} follows.`}
    >
      {Object.entries(GROUPS).map(([title, names]) => (
        <fieldset key={title} className={styles.group}>
          <legend>{title}</legend>
          {names.map((name) => (
            <ParameterRow
              key={name}
              name={name}
              value={values[name]}
              isDerived={name === derived}
              onChange={changeValues}
            />
          ))}
        </fieldset>
      ))}
    </Panel>
  );
}

function Plots({ solution, noise, spanSeconds }: { solution: Solution; noise: NoiseModel; spanSeconds: number }) {
  const { gps, ra, dec } = solution.encounter;
  return (
    <Split columns="minmax(0, 9fr) minmax(0, 10fr) minmax(0, 11fr)">
      <Split rows="minmax(0, 4fr) minmax(0, 3fr)">
        <OrbitPanel radiation={solution.radiation} />
        <SkyPanel gps={gps} ra={ra} dec={dec} onChange={changeValues} />
      </Split>
      <Split rows="minmax(0, 4fr) minmax(0, 3fr)">
        <StrainPanel solution={solution} spanSeconds={spanSeconds} />
        <SpectrumPanel solution={solution} noise={noise} />
      </Split>
      <Split rows="auto minmax(0, 1fr)">
        <SnrPanel solution={solution} noise={noise} />
        <SpectrogramPanel solution={solution} noise={noise} spanSeconds={spanSeconds} />
      </Split>
    </Split>
  );
}

export function WaveformView({ params }: ViewProps) {
  const { choice, outcome } = useChoice(params[0]);
  const [spanSeconds, setSpanSeconds] = useState(0.2);
  const [noise, setNoise] = useState<NoiseModel>("O2");
  const values = shownValues(choice, outcome.encounter);
  const solution = "problem" in outcome ? undefined : outcome;
  return (
    <View
      title="Waveform"
      summary={
        <span role="status" className={styles.caveat}>
          {solution && caveatOf(solution, values.vMax)}
        </span>
      }
      actions={
        <>
          <Segmented label="Noise" value={noise} options={NOISES} onChange={setNoise} />
          <Segmented label="Span" value={spanSeconds} options={SPANS} onChange={setSpanSeconds} />
          <Button
            icon={Download}
            disabled={!solution}
            onClick={() => solution && saveSource(solution.radiation.source)}
          >
            Save source
          </Button>
        </>
      }
    >
      <Split columns="clamp(310px, 21vw, 400px) minmax(0, 1fr)">
        <Parameters values={values} held={choice.held} />
        {"problem" in outcome ? (
          <div role="alert" className={styles.refusal}>
            <Empty icon={Orbit} title="These values give no fly-by">
              {outcome.problem}
            </Empty>
          </div>
        ) : (
          <Plots solution={outcome} noise={noise} spanSeconds={spanSeconds} />
        )}
      </Split>
    </View>
  );
}
