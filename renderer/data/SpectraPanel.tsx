import { useQuery } from "@tanstack/react-query";
import { useMemo, useState } from "react";
import { DETECTORS, mapDetectors } from "../../core/detector/network.ts";
import { decodeFloats } from "../../core/numerics/float-codec.ts";
import type { Finding } from "../../core/signal/findings.ts";
import { formatGps } from "../../core/time/gps.ts";
import { secondsOf } from "../../core/time/segments.ts";
import { findingSpectraPlot, hasSpectrum } from "../../plots/finding-spectra.ts";
import { answer, api } from "../common/api/client.ts";
import { Segmented } from "../common/controls/controls.tsx";
import { Panel } from "../common/controls/layout.tsx";
import { Empty, Loaded } from "../common/controls/states.tsx";
import { formatDuration } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";
import { SpectraChart } from "../common/plots/SpectraChart.tsx";

async function fetchSpectra(gps: number | null) {
  const encoded = await answer(api.data.spectra.$get({ query: gps === null ? {} : { gps: String(gps) } }));
  const detectors = DETECTORS.filter((detector) => encoded[detector]);
  return {
    spectra: mapDetectors(detectors, (detector) => ({
      stepHz: encoded[detector]!.stepHz,
      asd: decodeFloats(encoded[detector]!.asd),
    })),
    sources: detectors.map(
      (detector) =>
        `${detector}: ${formatDuration(secondsOf(encoded[detector]!))} from ${formatGps(encoded[detector]!.startGps, 0)}`,
    ),
  };
}

const SUBJECTS = [
  ["findings", "Findings"],
  ["noise", "In full"],
] as const;

/** Until a time is picked, it opens on the spectra that show what was found about the samples, if anything was. */
export function SpectraPanel({ gps, findings }: { gps: number | null; findings: readonly Finding[] }) {
  const query = useQuery({ queryKey: ["spectra", gps], queryFn: () => fetchSpectra(gps) });
  const [subject, setSubject] = useState<"findings" | "noise">(gps === null ? "findings" : "noise");
  const plot = useMemo(
    () => findings.some(hasSpectrum) && findingSpectraPlot(findings.filter(hasSpectrum)),
    [findings],
  );
  const shownPlot = subject === "findings" && plot;
  return (
    <Panel
      title="Noise spectra"
      caption={
        shownPlot ? "Smoothed, from up to 32 s of the first file with a finding." : query.data?.sources.join(" · ")
      }
      actions={plot && <Segmented label="Spectra" value={subject} options={SUBJECTS} onChange={setSubject} />}
    >
      {shownPlot ? (
        <Chart label="Spectra that show the findings" plot={shownPlot} />
      ) : (
        <Loaded query={query}>
          {({ spectra, sources }) =>
            sources.length > 0 ? (
              <SpectraChart spectra={spectra} />
            ) : (
              <Empty title="No spectrum">No stretch of good data is long enough.</Empty>
            )
          }
        </Loaded>
      )}
    </Panel>
  );
}
