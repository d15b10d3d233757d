// CPU and wall time of making the demo, by stage. Usage: npm run script -- test/bench/demo.ts
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openSession } from "../../main/api/session.ts";
import { prepareDemo } from "../../main/api/simulation/demo.ts";

const folder = mkdtempSync(join(tmpdir(), "flyby-bench-"));
const session = openSession(join(folder, "demo.flyby"));
const now = () => ({
  cpu: (process.cpuUsage().user + process.cpuUsage().system) / 1e6,
  wall: performance.now() / 1000,
});
function report(title: string, since: ReturnType<typeof now>): void {
  const { cpu, wall } = now();
  console.log(`${title}: ${(cpu - since.cpu).toFixed(1)} s of CPU, ${(wall - since.wall).toFixed(1)} s on the clock`);
}

try {
  let stageStart = now();
  await prepareDemo(session, async (title, job) => {
    await job.result;
    report(title, stageStart);
    stageStart = now();
  });
  report("All, with the start of the process", { cpu: 0, wall: 0 });
} finally {
  await session.close();
  rmSync(folder, { recursive: true, force: true });
}
