import { useMemo } from "react";
import type { Shown } from "../use-subject.ts";
import { ClassifierInput } from "./ClassifierInput.tsx";
import { EvidencePanel, type StoredDetails } from "./EvidencePanel.tsx";
import { TemplateFit } from "./TemplateFit.tsx";

const NO_LAGS = {};

/** The evidence of a subject of the workspace. */
export function SubjectEvidence({ shown, isStale }: { shown: Shown; isStale: boolean }) {
  const props = useMemo(() => {
    const { run, details, strains } = shown;
    const scene = {
      key: details.key,
      gps: details.gps,
      strains,
      correlations: details.trigger?.correlations ?? NO_LAGS,
    };
    const stored: StoredDetails = { Classifier: <ClassifierInput run={run} details={details} /> };
    if (details.hasTemplate) stored.Template = (band) => <TemplateFit run={run} scene={scene} band={band} />;
    return { scene, stored };
  }, [shown]);
  return <EvidencePanel {...props} isStale={isStale} />;
}
