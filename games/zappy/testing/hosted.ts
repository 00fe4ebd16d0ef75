import { readdirSync } from "node:fs";
import { join } from "node:path";
import { connectClient, type TestClient } from "../../../src/host/testing/client.ts";
import { sky, temporaryFolder } from "../../../src/testing/index.ts";

const PASSWORD = "open sésame";
export const LOGIN = `/login ${Buffer.from(PASSWORD).toString("latin1")}`;

export async function lines(client: TestClient, count: number) {
  const read: string[] = [];
  while (read.length < count) read.push(await client.line());
  return read;
}

export async function ask(client: TestClient, line: string, count = 1) {
  client.send(`${line}\n`);
  return (await lines(client, count)).join("\n");
}

/** Everything that a GUI has been sent so far. */
export async function drain(gui: TestClient) {
  gui.send("nonsense\n");
  return (await gui.until("suc\n")).split("\n").slice(0, -2);
}

/** Runs `sky host zappy` until the test ends. Later flags override the usual ones. */
export async function hostZappy(flags = "", password: string | null = PASSWORD) {
  const logs = join(temporaryFolder(), "logs");
  const args = `-p 0 -x 10 -y 10 -n red blue -c 2 -f 1000 --seed 1 ${flags}`.trim().split(" ");
  const server = sky(["host", "zappy", ...args, "--logs", logs], { env: { ZAPPY_PASSWORD: password ?? "" } });
  const port = await new Promise<number>((resolve, reject) => {
    server.stdout.once("data", (text) => resolve(Number(/:(\d+)/.exec(String(text))?.[1])));
    server.then(({ stderr }) => reject(new Error(`The server ended: ${stderr}`)));
  });
  async function visit() {
    const client = await connectClient(port);
    await client.until("WELCOME\n");
    return client;
  }
  return {
    server,
    port,
    logs,
    visit,
    replays: () =>
      readdirSync(logs, { withFileTypes: true })
        .filter((entry) => entry.isDirectory())
        .map(({ name }) => join(logs, name)),
    async join(team: string) {
      const client = await visit();
      await ask(client, team, 2);
      return client;
    },
    async gui() {
      const client = await visit();
      client.send("GRAPHIC\n");
      return Object.assign(client, { greeting: await drain(client) });
    },
    /** Logs in, and stops hunger and refills, so that nothing happens but what the test does. */
    async admin() {
      const client = await visit();
      const answers = await ask(client, `${LOGIN}\n/no_food true\n/no_refill true`, 3);
      if (answers !== "ok\nok\nok") throw new Error(`The admin got ${answers}`);
      return client;
    },
  };
}
