import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { resolveSettings } from "../../game/settings.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { skyProtocol } from "../supervise/sky-protocol.ts";
import { RecentBots } from "./recent-bots.ts";

let now = 0;
beforeEach(() => {
  vi.stubEnv("SKY_CACHE", temporaryFolder());
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  return () => {
    clock.mockRestore();
    vi.unstubAllEnvs();
  };
});

const SETTINGS = resolveSettings();
const HIDDEN = [];

function setUp(files: Record<string, string>, path: string, keys = {}) {
  const folder = temporaryFolder(files);
  const spec = { name: "b", path: join(folder, path), args: [], transport: "stdio", protocol: "sky", ...keys };
  const recent = new RecentBots();
  const prepare = (changes = {}, settings = SETTINGS, hidden = HIDDEN) =>
    recent.prepare({ ...spec, ...changes }, settings, skyProtocol, hidden);
  return { folder, prepare };
}

test("a bot is prepared once a second", async () => {
  const { prepare } = setUp({ "b.py": "" }, "b.py");
  const first = await prepare();
  now += 900;
  expect(await prepare()).toBe(first);
  now += 200;
  expect(await prepare()).not.toBe(first);
});

test.each([
  ["another entry", [{ env: { LEVEL: "2" } }]],
  ["other settings", [{}, resolveSettings({ limits: { memory: 2 ** 26 } })]],
  ["other hidden paths", [{}, SETTINGS, ["/secret"]]],
])("%s is not given an earlier preparation", async (_, changes) => {
  const { prepare } = setUp({ "b.py": "" }, "b.py");
  expect(await prepare()).not.toBe(await prepare(...changes));
});

test("a bot that has vanished is noticed at once, and so is its return", async () => {
  const { folder, prepare } = setUp({ "b.py": "" }, "b.py");
  await prepare();
  rmSync(join(folder, "b.py"));
  await expect(prepare()).rejects.toThrow("does not exist");
  writeFileSync(join(folder, "b.py"), "");
  expect(await prepare()).toHaveProperty("runnable");
});

test("a build that has left the cache is made again at once", async () => {
  const keys = { build: ["touch", "made.sh"], run: ["sh", "made.sh"] };
  const { prepare } = setUp({ "b/notes.txt": "" }, "b", keys);
  rmSync((await prepare()).runnable.cwd, { recursive: true });
  expect(existsSync(join((await prepare()).runnable.cwd, "made.sh"))).toBe(true);
});
