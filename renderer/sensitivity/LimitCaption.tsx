import type { Volumes } from "../../main/api/sensitivity/types.ts";
import { formatBounded } from "../common/format.ts";

export function LimitCaption({ runId, volumes: { limitAt, noLimit } }: { runId: number; volumes: Volumes }) {
  if (limitAt === null) return noLimit;
  if (limitAt === "trigger")
    return "The limit is 2.303 over its own VT. No candidate but known mergers was found, so that counts every injection that triggered.";
  const { triggerId, gps, farPerDay, farIsBound } = limitAt;
  return (
    <>
      The limit is 2.303 over its own VT: that at the loudest candidate that is no known merger,{" "}
      <a href={`#/review/${runId}/${triggerId}`} style={{ textDecoration: "underline" }}>
        GPS {gps.toFixed(3)}
      </a>
      {farPerDay !== null && `, ${formatBounded(farPerDay, farIsBound)} a day`}.
    </>
  );
}
