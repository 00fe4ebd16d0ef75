import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { execa, type Options } from "execa";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { sky, temporaryFolder } from "../../testing/index.ts";
import { until } from "./project.ts";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Collects what a process writes, so that a test can wait for some of it. */
export function listenTo(child: { stdout: NodeJS.ReadableStream | null; stderr: NodeJS.ReadableStream | null }) {
  let text = "";
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (bytes) => (text += bytes));
  return { text: () => text, says: (words: string) => until(() => text.includes(words)) };
}

export const PASSWORD = "s3cret/word";

/** A Redis of this test's own, which keeps nothing over a restart. */
export async function startRedis(...settings: string[]) {
  const port = await freePort();
  const cwd = temporaryFolder();
  async function start() {
    const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--requirepass", PASSWORD];
    const child = execa("redis-server", [...args, ...settings], { cwd, reject: false });
    const kill = async () => {
      child.kill("SIGKILL");
      await child;
    };
    onTestFinished(kill);
    await listenTo(child).says("Ready to accept");
    return kill;
  }
  let kill = await start();
  const url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
  const client = new Redis(url, { maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(() => client.disconnect());
  return {
    url,
    client,
    kill: () => kill(),
    async start() {
      kill = await start();
    },
    /** A `sky worker` with a folder and a temporary folder of its own, once it is ready. */
    async worker(args: string[] = ["--jobs", "2"], env: Options["env"] = {}, queue = url) {
      const home = temporaryFolder();
      const child = sky(["worker", "--queue", queue, ...args], { cwd: home, env: { TMPDIR: home, ...env } });
      const output = listenTo(child);
      await output.says("Ready to play");
      return { child, home, ...output };
    },
  };
}
