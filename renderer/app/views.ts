import {
  BrainCircuit,
  ChartSpline,
  Crosshair,
  Database,
  FileCheck,
  GraduationCap,
  type LucideIcon,
  Orbit,
  Play,
  ScanSearch,
} from "lucide-react";
import type { ComponentType } from "react";
import type { ViewProps } from "../common/route.ts";
import { StrainDataView } from "../data/StrainDataView.tsx";
import { ModelView } from "../model/ModelView.tsx";
import { PracticeView } from "../practice/PracticeView.tsx";
import { ResultView } from "../result/ResultView.tsx";
import { ReviewView } from "../review/ReviewView.tsx";
import { RunsView } from "../runs/RunsView.tsx";
import { SensitivityView } from "../sensitivity/SensitivityView.tsx";
import { SignificanceView } from "../significance/SignificanceView.tsx";
import { WaveformView } from "../waveform/WaveformView.tsx";

/** A view `ofRun` has a run's number next in its address, and the rail carries that number from one to another. */
type ViewEntry = {
  path: string;
  title: string;
  icon: LucideIcon;
  Component: ComponentType<ViewProps>;
  ofRun?: true;
  startsGroup?: true;
};

/** The rail, from the top: the whole job, its parts, and learning it. */
export const VIEWS: ViewEntry[] = [
  { path: "data", title: "Data", icon: Database, Component: StrainDataView },
  { path: "result", title: "Result", icon: FileCheck, Component: ResultView },
  { path: "review", title: "Review", icon: ScanSearch, Component: ReviewView, ofRun: true },
  { path: "runs", title: "Runs", icon: Play, Component: RunsView, ofRun: true, startsGroup: true },
  { path: "significance", title: "Significance", icon: ChartSpline, Component: SignificanceView, ofRun: true },
  { path: "sensitivity", title: "Sensitivity", icon: Crosshair, Component: SensitivityView, ofRun: true },
  { path: "model", title: "Model", icon: BrainCircuit, Component: ModelView },
  { path: "waveform", title: "Waveform", icon: Orbit, Component: WaveformView },
  { path: "practice", title: "Practice", icon: GraduationCap, Component: PracticeView, startsGroup: true },
];
