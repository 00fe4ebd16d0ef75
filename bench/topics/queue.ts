// One-turn matches through a Redis on loopback to one `sky worker`, with every replay and log sent back.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { Redis } from "ioredis";
import type { Report } from "../measure.ts";
import { Lab, type Usage, watchUsage } from "../tournament-lab.ts";

const USUAL_MATCHES: number = 1000;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function end(child: ChildProcess): Promise<void> {
  if (child.kill()) await once(child, "close");
}

/** With a fresh Redis and a fresh worker, so that their peaks are this run's. */
async function throughQueue(lab: Lab, games: number): Promise<Record<"coordinator" | "worker" | "redis", Usage>> {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const server = spawn("redis-server", ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""], { stdio: "ignore" });
  const client = new Redis(url).on("error", () => {});
  let worker: ChildProcess | undefined;
  try {
    await client.ping();
    worker = lab.start("worker", "--queue", url);
    await once(worker.stderr as NodeJS.ReadableStream, "data");
    const watches = { worker: watchUsage(worker), redis: watchUsage(server) };
    const coordinator = await lab.run("run", lab.file({ games }), "--queue", url);
    return { coordinator, worker: watches.worker.stop(), redis: watches.redis.stop() };
  } finally {
    client.disconnect();
    if (worker) await end(worker);
    await end(server);
  }
}

export default async function queue(report: Report): Promise<void> {
  if (spawnSync("redis-server", ["--version"]).status !== 0) return report.note("Skipped: there is no redis-server.");
  await Lab.use(async (lab) => {
    const usual = await throughQueue(lab, USUAL_MATCHES);
    const local = await lab.run("run", lab.file({ games: 10 * USUAL_MATCHES }));
    const large = await throughQueue(lab, 10 * USUAL_MATCHES);
    for (const part of ["coordinator", "worker", "redis"] as const) {
      const work = `peak memory of the ${part} over ${10 * USUAL_MATCHES} matches`;
      const [value, reference] = [large[part].megabytes, usual[part].megabytes];
      report.ratio({ work, value, beside: `${USUAL_MATCHES}`, reference, unit: "MB", atMost: 1.2 });
    }
    // The difference between the two runs leaves the start-up out.
    const cost = (part: "coordinator" | "redis"): number =>
      (1000 * (large[part].cpuSeconds - usual[part].cpuSeconds)) / (9 * USUAL_MATCHES);
    report.ratio({
      work: "the coordinator's processor time for a match",
      value: cost("coordinator"),
      beside: "with local workers",
      reference: (1000 * local.cpuSeconds) / (10 * USUAL_MATCHES),
      unit: "ms",
    });
    const jobs = Math.floor(1000 / cost("coordinator"));
    report.note(`Redis takes ${cost("redis").toFixed(2)} ms. With matches of 1 s, a coordinator feeds ${jobs} jobs.`);
  });
}
