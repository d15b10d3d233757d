import { queryOptions, useQuery } from "@tanstack/react-query";
import { answer, api } from "./client.ts";

const resultRunsQuery = queryOptions({
  queryKey: ["runs of result"],
  async queryFn(): Promise<number[]> {
    const [latest] = await answer(api.analyses.$get());
    return latest?.hasResult ? latest.runIds : [];
  },
});

/** The runs that Result is made of: none without a finished analysis, and undefined until that is known. */
export function useResultRunIds(): number[] | undefined {
  const { data, isError } = useQuery(resultRunsQuery);
  return isError ? [] : data;
}
