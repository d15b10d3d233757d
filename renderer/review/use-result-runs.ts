import { useQuery } from "@tanstack/react-query";
import { analysesQuery } from "../analyse/queries.ts";

const NO_RUNS: number[] = [];

/** The runs that Result is made of: none without a finished analysis, and undefined until that is known. */
export function useResultRunIds(): number[] | undefined {
  const { data, isPending } = useQuery(analysesQuery);
  if (isPending) return undefined;
  return data?.[0]?.hasResult ? data[0].runIds : NO_RUNS;
}
