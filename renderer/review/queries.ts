import { queryOptions } from "@tanstack/react-query";
import { decodeFloats } from "../../core/numerics/float-codec.ts";
import type { DetectorFits } from "../../core/review/rival-fits.ts";
import type { Source } from "../../core/review/subject.ts";
import type { CandidateKind, Queue, QueueRow, SubjectDetails } from "../../main/api/review/types.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { answer, api, byId } from "../common/api/client.ts";
import { decodeEvidence, type Strains } from "../common/api/evidence.ts";
import { runResultQuery, significanceQuery } from "../common/api/queries.ts";

export const review = api.review[":id"];
export const subjects = review.subjects[":key"];
export const atSubject = (runId: number, key: string) => ({ param: { id: String(runId), key } });

/** Under ["run", id, name]: what changes with the run's model, and when it is opened. */
const keyOf = (run: RunSummary, name: string, of: string) => ["run", run.id, name, of, `${run.modelId} ${run.isBlind}`];

/** A longer queue takes too long to read again whenever the window gets the focus. */
const MOST_REFRESHED_ROWS = 10_000;
const PREFETCH_MS = 30_000;

/** `relabelled` has the labels given since the rows were read, so that a label need not sort them again. */
export type LabelledQueue = Queue & { relabelled: ReadonlyMap<string, string | null> };

export function queueQuery(run: RunSummary, source: Source) {
  const read = async ({ signal }: { signal: AbortSignal }): Promise<LabelledQueue> => ({
    ...((await answer(review.queue.$get({ ...byId(run.id), query: { source } }, { init: { signal } }))) as Queue),
    relabelled: new Map(),
  });
  return queryOptions({
    ...runResultQuery(run, "queue", read),
    queryKey: keyOf(run, "queue", source),
    refetchOnWindowFocus: ({ state }) => (state.data?.rows.length ?? 0) <= MOST_REFRESHED_ROWS,
    structuralSharing: false,
  });
}

/** The latest analysis's candidates, each on its best trigger. */
export const resultQueueQuery = queryOptions({
  queryKey: ["result", "review", "queue"],
  async queryFn({ signal }): Promise<LabelledQueue> {
    const { candidates } = await answer(api.result.$get({}, { init: { signal } }));
    const rows = candidates.map(
      (candidate): QueueRow => ({
        key: String(candidate.id),
        gps: Number(candidate.gps.toFixed(3)),
        network: candidate.network,
        farPerDay: candidate.farPerDay,
        farIsBound: candidate.farIsBound || undefined,
        label: candidate.label ?? undefined,
        isFlagged: candidate.flags.length > 0 || undefined,
        known: candidate.knownEvent ?? undefined,
        candidate,
      }),
    );
    return { rows, leftOut: 0, relabelled: new Map() };
  },
  structuralSharing: false,
});

export function kindQuery(run: RunSummary, key: string) {
  return queryOptions({
    queryKey: keyOf(run, "kind", key),
    queryFn: ({ signal }): Promise<CandidateKind> =>
      answer(subjects.kind.$get(atSubject(run.id, key), { init: { signal } })),
    gcTime: PREFETCH_MS,
  });
}

export function detailsQuery(run: RunSummary, key: string) {
  return queryOptions({
    ...runResultQuery(
      run,
      "subject",
      ({ signal }) => answer(subjects.$get(atSubject(run.id, key), { init: { signal } })) as Promise<SubjectDetails>,
    ),
    queryKey: keyOf(run, "subject", key),
    // One that was read ahead is not read again as it opens.
    staleTime: 5000,
    gcTime: PREFETCH_MS,
  });
}

/** The background's curve, which no label changes: unlike Significance, it is not read again after each. */
export function curveQuery(run: RunSummary) {
  return queryOptions({ ...significanceQuery(run), queryKey: ["run", run.id, "curve"] });
}

/** Each detector's whitened strain and noise spectrum. Only opening a blind run changes them. */
export function evidenceQuery(run: RunSummary, key: string) {
  return queryOptions({
    queryKey: ["evidence", run.id, key, run.isBlind],
    async queryFn({ signal }): Promise<Strains> {
      return decodeEvidence(await answer(subjects.evidence.$get(atSubject(run.id, key), { init: { signal } })));
    },
    staleTime: Infinity,
    gcTime: PREFETCH_MS,
    structuralSharing: false,
  });
}

const decodeBytes = (base64: string) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

export function modelInputQuery(run: RunSummary, key: string) {
  return queryOptions({
    queryKey: keyOf(run, "model input", key),
    async queryFn({ signal }) {
      const { pixels, saliency } = await answer(subjects.input.$get(atSubject(run.id, key), { init: { signal } }));
      return { pixels: decodeBytes(pixels), saliency: saliency === null ? null : decodeFloats(saliency) };
    },
    staleTime: Infinity,
    gcTime: PREFETCH_MS,
  });
}

export function fitsQuery(run: RunSummary, key: string) {
  return queryOptions({
    queryKey: keyOf(run, "fits", key),
    queryFn: ({ signal }): Promise<DetectorFits[]> =>
      answer(subjects.fits.$get(atSubject(run.id, key), { init: { signal } })),
    staleTime: Infinity,
    gcTime: PREFETCH_MS,
  });
}

export function thumbnailsQuery(runId: number, rows: readonly QueueRow[]) {
  return queryOptions({
    queryKey: ["thumbnails", rows.map(({ key }) => key)],
    async queryFn({ signal }) {
      const byRun = [...Map.groupBy(rows, (row) => row.candidate?.runId ?? runId)].map(([id, own]) =>
        answer(review.thumbnails.$post({ ...byId(id), json: own.map(({ key }) => key) }, { init: { signal } })),
      );
      const images = (await Promise.all(byRun)).flatMap((own) => Object.entries(own));
      return new Map(images.map(([key, image]) => [key, decodeBytes(image)]));
    },
    staleTime: Infinity,
    gcTime: PREFETCH_MS,
  });
}
