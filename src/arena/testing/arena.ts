import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { temporaryFolder } from "../../testing/index.ts";
import { until } from "../../tournament/testing/project.ts";
import { hashPassword } from "../secrets.ts";
import { type ServeOptions, serveArena } from "../serve.ts";
import { Store } from "../store/store.ts";
import { isOver } from "../workbench/run-status.ts";

export const PASSWORD = "correct horse";

/** A rock-paper-scissors bot that always shows one hand. `first` runs before it reads anything. */
export const hand = (move: string, first = "") => `${first}
while read -r line; do
  case $line in
    *'"call":"init_bot"'*) echo OK ;;
    *'"call":"get_move"'*) turn=\${line#*'"turn":'}; echo "{\\"turn\\":\${turn%%[,\\}]*},\\"move\\":\\"${move}\\"}" ;;
  esac
done
`;

export const QUICK_GAME = { game: "rock-paper-scissors", options: { rounds: 3 }, "house-bots": [] };

/** Calls an arena as one user, or as a stranger. */
export function clientOf(url: string, token?: string) {
  async function call(method: string, path: string, body?: unknown, headers: Record<string, string> = {}) {
    const response = await fetch(url + path, {
      method,
      headers: { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }), ...headers },
      body: JSON.stringify(body),
    });
    const type = response.headers.get("content-type") ?? "";
    const text = type.includes("event-stream") ? await response.body?.cancel().then(() => "") : await response.text();
    const json = type.includes("json") ? JSON.parse(text ?? "") : undefined;
    return { status: response.status, headers: response.headers, text, json, code: json?.error?.code };
  }
  async function ok(method: string, path: string, body?: unknown) {
    const { status, json, text } = await call(method, path, body);
    expect(status, `${method} ${path}: ${text}`).toBe(200);
    return json ?? text;
  }
  const get = (path: string) => ok("GET", path);
  const verdict = ({ bot, version }: { bot: number; version: number }) =>
    until(async () => {
      const answer = await get(`/api/bots/${bot}/versions/${version}`);
      return answer.status !== "checking" && { bot, ...answer };
    });
  return {
    token,
    call,
    ok,
    get,
    verdict,
    post: (path: string, body?: unknown) => ok("POST", path, body),
    /** The code with which a call is refused. */
    refusal: async (method: string, path: string, body?: unknown) => (await call(method, path, body)).code,
    /** Submits a shell script, unless `more` says otherwise, and waits for its verdict. */
    submit: async (name: string, source: string | undefined, more = {}) =>
      verdict(await ok("POST", "/api/bots", { name, source, language: source && "shell", ...more })),
    /** Starts a test run, and waits for its end. */
    async run(body: object) {
      const { id } = await ok("POST", "/api/runs", body);
      return until(async () => {
        const run = await get(`/api/runs/${id}?wait=10`);
        return isOver(run) && run;
      });
    },
    /** Waits until this many matches are finished. */
    finished: (count: number, query = "") =>
      until(async () => {
        const matches = await get(`/api/matches?live=false&limit=100${query}`);
        return matches.length >= count && matches;
      }),
  };
}

export type Client = ReturnType<typeof clientOf>;

let hashed: Promise<string> | undefined;

/** A folder with an arena.yaml, and a data folder in which an admin and two teams are signed in. */
export async function arenaProject(config: { quotas?: object } = {}, files: Record<string, string> = {}) {
  const quotas = { requests: 1e6, "session-time": "1h", ...config.quotas };
  const written = { games: [QUICK_GAME], ladder: { pace: 0, interval: "50ms" }, ...config, quotas };
  const folder = temporaryFolder({ "arena.yaml": JSON.stringify(written), ...files });
  const data = join(folder, "arena-data");
  hashed ??= hashPassword(PASSWORD);
  const [password, store] = [await hashed, new Store(data)];
  const add = (name: string) => store.users.signIn(store.users.add(name, password, { admin: name === "admin" }));
  const tokens = { admin: add("admin"), owls: add("owls"), foxes: add("foxes") };
  store.close();
  const clients = (url: string) => ({
    stranger: clientOf(url),
    admin: clientOf(url, tokens.admin),
    owls: clientOf(url, tokens.owls),
    foxes: clientOf(url, tokens.foxes),
  });
  return { folder, data, config: join(folder, "arena.yaml"), clients };
}

/** An arena in this process, closed when the test ends. */
export async function openArena(options: ServeOptions) {
  const notices: string[] = [];
  const arena = await serveArena({ port: 0, jobs: 1, onNotice: (text) => notices.push(text), ...options });
  onTestFinished(arena.close);
  return { ...arena, notices };
}

export async function startArena(config: object = {}, files: Record<string, string> = {}) {
  const project = await arenaProject(config, files);
  const arena = await openArena(project);
  return { ...project, ...arena, ...project.clients(arena.url) };
}

/** Lets the matches in play end, and starts no more. */
export async function pause(admin: Client) {
  await admin.ok("PATCH", "/api/admin/switches", { paused: true });
  await until(async () => (await admin.get("/api/admin/health")).playing === 0);
}
