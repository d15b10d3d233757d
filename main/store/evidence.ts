import type { Detector } from "../../core/detector/network.ts";
import type { TriggerEvidence } from "../../core/search/search-chunk.ts";
import { blobToFloats, toBlob, type Workspace } from "./workspace.ts";

export function addEvidence(db: Workspace, triggerId: number, evidence: TriggerEvidence): void {
  const insert = db.prepare("INSERT INTO evidence VALUES (?, ?, ?, ?, ?, ?, ?)");
  for (const [detector, { startGps, rowNoise, noise, samples }] of Object.entries(evidence)) {
    insert.run(
      triggerId,
      detector,
      startGps,
      JSON.stringify(rowNoise),
      noise.stepHz,
      toBlob(noise.asd),
      toBlob(samples),
    );
  }
}

/** Empty for a trigger of the slides, which keeps none. */
export function evidenceOf(db: Workspace, triggerId: number): TriggerEvidence {
  type Row = {
    detector: Detector;
    start_gps: number;
    row_noise: string;
    asd_step_hz: number;
    asd: Buffer;
    whitened: Buffer;
  };
  const evidence: TriggerEvidence = {};
  for (const row of db.prepare<[number], Row>("SELECT * FROM evidence WHERE trigger_id = ?").all(triggerId)) {
    evidence[row.detector] = {
      startGps: row.start_gps,
      samples: blobToFloats(row.whitened),
      rowNoise: JSON.parse(row.row_noise),
      noise: { stepHz: row.asd_step_hz, asd: blobToFloats(row.asd) },
    };
  }
  return evidence;
}
