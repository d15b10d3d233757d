import { useQuery } from "@tanstack/react-query";
import { Download, Hourglass } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { useMemo, useState } from "react";
import { NOISE_FACTOR_NOTE } from "../../core/inference/parameters.ts";
import { WAVEFORM_MODELS, WAVEFORM_NAMES, type WaveformName } from "../../core/waveform/models.ts";
import { Button, Segmented } from "../common/controls/controls.tsx";
import { Panel, Split, Tiles } from "../common/controls/layout.tsx";
import { Empty, Loaded, Notice } from "../common/controls/states.tsx";
import { formatCount, formatFixed, formatUtc } from "../common/format.ts";
import { SpectrogramStack } from "../common/plots/SpectrogramStack.tsx";
import { FitChart } from "./FitChart.tsx";
import styles from "./FollowupPanel.module.css";
import { decodeFits, residualsOf } from "./fits.ts";
import { downloadSamples, type FollowupReply, followupQuery } from "./followup-query.ts";
import { Posterior } from "./Posterior.tsx";

const SPANS = [0.1, 0.2, 0.4].map((seconds) => [seconds, `${seconds} s`] as const);
const RESIDUAL_SECONDS = 0.5;
const MODELS = WAVEFORM_NAMES.map((name) => [name, WAVEFORM_MODELS[name].title] as const);

const withError = (ln: number | null, error: number | null) =>
  ln === null ? "–" : `${formatFixed(ln, 2)} ± ${error!.toFixed(2)}`;

function Result({ followup }: { followup: FollowupReply }) {
  const [spanSeconds, setSpanSeconds] = useState(0.2);
  const fits = useMemo(() => decodeFits(followup.waveforms), [followup]);
  const residuals = useMemo(() => residualsOf(fits), [fits]);
  const { merger } = followup;
  const rival = merger
    ? `Dashed: the best merger, ${merger.m1.toFixed(0)} + ${merger.m2.toFixed(0)} M☉, SNR ${merger.snr.toFixed(1)}. `
    : "";
  const centreGps = followup.best.gps;
  const alone = fits.map(({ detector }) => `${detector} ${formatFixed(followup.lnBayesAlone[detector]!.ln, 1)}`);

  return (
    <>
      <div className={styles.summary}>
        <Tiles
          items={[
            ["Kind", followup.kind],
            ["ln B against a merger", withError(followup.lnBayesMerger, followup.lnBayesMergerError)],
            ["ln B against glitches", withError(followup.lnBayesGlitch, followup.lnBayesGlitchError)],
            ["ln B against noise", withError(followup.lnBayesNoise, followup.lnBayesNoiseError)],
            ["Network SNR", followup.networkSnr.toFixed(1)],
            ["Effective samples", formatCount(Math.floor(followup.effectiveSamples))],
          ]}
        />
        <p>
          <strong>{followup.meaning}</strong> {NOISE_FACTOR_NOTE} ± is the Monte Carlo error.
        </p>
      </div>
      {followup.warnings.length > 0 && <Notice tone="warning">{followup.warnings.join("\n")}</Notice>}
      <Split
        columns={`minmax(0, 1.1fr) minmax(0, 1fr)${followup.hasPosterior ? " minmax(0, 1.1fr)" : ""}`}
        rows="minmax(500px, 1fr)"
      >
        <Panel
          title="Best fly-by"
          caption={`Over the whitened strain (grey)${followup.hasPosterior ? ", with its 90% band" : ""}. ${rival}ln B against noise, each alone: ${alone.join(", ")}.`}
          actions={<Segmented label="Span" value={spanSeconds} options={SPANS} onChange={setSpanSeconds} />}
        >
          <FitChart fits={fits} centreGps={centreGps} spanSeconds={spanSeconds} hasBand={followup.hasPosterior} />
        </Panel>
        <Panel title="Residual" caption="The strain less the best fly-by. A good fit leaves only noise.">
          <SpectrogramStack
            strains={residuals}
            centreGps={centreGps}
            spanSeconds={RESIDUAL_SECONDS}
            timeName={`Time (s) from GPS ${centreGps.toFixed(3)}`}
          />
        </Panel>
        {followup.hasPosterior && <Posterior followup={followup} />}
      </Split>
    </>
  );
}

/** Covers the window for as long as it is rendered, and rests the view's keys. Escape closes it. */
export function FollowupPanel({ triggerId, onClose }: { triggerId: number; onClose: () => void }) {
  const [waveform, setWaveform] = useState<WaveformName>("eob");
  const query = useQuery(followupQuery(triggerId, waveform));
  const { data } = query;
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Content className={styles.sheet}>
          <header>
            <Radix.Title>Follow-up of candidate {triggerId}</Radix.Title>
            <Radix.Description>
              {data && `${data.network} · GPS ${data.gps.toFixed(3)} · ${formatUtc(data.gps, "ms")} UTC`}
            </Radix.Description>
            <Segmented label="Waveform model" value={waveform} options={MODELS} onChange={setWaveform} />
            <Button icon={Download} disabled={!data?.hasPosterior} onClick={() => downloadSamples(triggerId, waveform)}>
              Samples as CSV
            </Button>
            <Button onClick={onClose}>
              {query.isPending ? "Cancel" : "Close"} <kbd>Esc</kbd>
            </Button>
          </header>
          {query.isPending ? (
            <Empty
              icon={Hourglass}
              title="Weighing fly-bys against the data"
              action={<progress aria-label="Follow-up" />}
            >
              This takes some seconds, once: the result is kept in the workspace.
            </Empty>
          ) : (
            <Loaded query={query}>{(followup) => <Result followup={followup} />}</Loaded>
          )}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
