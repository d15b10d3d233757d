import { useQuery } from "@tanstack/react-query";
import { useEffect, useRef, useState } from "react";
import type { JobInfo } from "../../main/api/types.ts";
import { queryClient } from "../common/api/client.ts";
import { runsQuery } from "../common/api/queries.ts";
import { jobsQuery } from "../common/controls/JobProgress.tsx";

/** What is kept for good, such as a candidate's strain, no job changes. */
function refreshResults(): void {
  void queryClient.invalidateQueries({
    predicate: ({ queryKey, observers }) =>
      queryKey[0] !== "jobs" && !observers.some(({ options }) => options.staleTime === Infinity),
  });
}

/** The jobs under way, and those that ended while the window was open. A job's own steps are left to it. */
export function useJobs() {
  const jobs = useQuery(jobsQuery).data;
  const earlier = useRef<JobInfo[]>(undefined);
  const [ended, setEnded] = useState<JobInfo[]>([]);
  useEffect(() => {
    const before = earlier.current;
    earlier.current = jobs;
    if (!before || !jobs) return;
    const changed = jobs.filter(({ id, status }) => before.find((job) => job.id === id)?.status !== status);
    const justEnded = changed.filter(({ status, parentId }) => status !== "running" && parentId === null);
    if (justEnded.length > 0) refreshResults();
    else if (changed.length > 0) void queryClient.invalidateQueries(runsQuery);
    // Newer work takes the place of an old success, but a failure stays until it is dismissed.
    if (changed.some(({ parentId }) => parentId === null))
      setEnded((shown) => [...shown.filter(({ status }) => status === "failed"), ...justEnded]);
  }, [jobs]);
  return {
    running: jobs?.filter(({ status, parentId }) => status === "running" && parentId === null) ?? [],
    ended,
    dismiss: (job: JobInfo) => setEnded(ended.filter((other) => other !== job)),
  };
}
