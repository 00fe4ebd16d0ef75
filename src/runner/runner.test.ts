import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { loadMatchFile } from "../match/config/match-file.ts";
import { temporaryFolder } from "../testing/index.ts";
import { project, sayer } from "../tournament/testing/project.ts";
import { overbookingWarning, parseCoreList, quotaOf, usableCores } from "./cores.ts";
import { openRunner } from "./open-runner.ts";

test("the tightest quota above a process limits its cores", () => {
  const root = temporaryFolder({ "a/cpu.max": "150000 100000\n", "a/b/cpu.max": "max 100000\n" });
  expect([quotaOf(root, "/a/b"), quotaOf(root, "/other")]).toEqual([1.5, Infinity]);
});

test("the kernel's lists of cores are read", () => {
  expect(["\t0-2,5,10-11", "7", ""].map(parseCoreList)).toEqual([[0, 1, 2, 5, 10, 11], [7], []]);
});

test("more jobs than cores draw a warning", () => {
  expect(overbookingWarning(usableCores(), "fair", 2)).toBeUndefined();
  expect(overbookingWarning(4 * usableCores(), "cpu", 2)).toContain("Not enough cores");
});

test("a runner stops one match without the others, and closing it stops the rest", async () => {
  const planOf = (seconds?: number) =>
    loadMatchFile(join(project({ bots: [sayer("a", 9, seconds), sayer("b", 0)] }).cwd, "t.yaml"));
  const [slow, quick] = [await planOf(200), await planOf()];
  const runner = await openRunner({ jobs: 1 });
  onTestFinished(() => runner.close());
  const stop = new AbortController();
  const stopped = runner.play({ plan: slow, folder: null }, stop.signal);
  const next = runner.play({ plan: quick, folder: null, pace: 0.01 });
  const left = [slow, quick].map((plan) => runner.play({ plan, folder: null }).catch(String));
  stop.abort(new Error("not this one"));
  await expect(stopped).rejects.toThrow("not this one");
  expect((await next).bots).toMatchObject([{ rank: 1 }, { rank: 2 }]);
  await runner.close();
  expect(await Promise.all(left)).toEqual(["Error: The runner is closed.", "Error: The runner is closed."]);
});

/** Plays 100 if it can see the file. */
const PEEK = `read _; echo OK; read _; read _; [ -e "$0" ] && seen=100; echo "{\\"turn\\":1,\\"move\\":\${seen:-0}}"; cat`;

test("a worker's next match keeps nothing of the last one's options or hidden paths", async () => {
  const shelf = temporaryFolder({ "secret/word": "" });
  const peeker = { name: "peeker", path: "./say.sh", run: ["sh", "-c", PEEK, `${shelf}/secret/word`], read: [shelf] };
  const plan = await loadMatchFile(join(project({ bots: [peeker, sayer("b", 0)] }).cwd, "t.yaml"));
  const runner = await openRunner({ jobs: 1 });
  onTestFinished(() => runner.close());
  const score = async (changes) => (await runner.play({ plan: { ...plan, ...changes }, folder: null })).bots[0].score;
  const options = { sides: 1 };
  expect(await score({ options, hidden: [] })).toBe(100);
  expect(await score({ options, hidden: [join(shelf, "secret")] })).toBe(0);
  expect(await score({ options, hidden: undefined })).toBe(100);
  expect(await score({ options: { sides: 1e9 }, hidden: undefined })).toBeGreaterThan(200);
  expect(await score({ options: undefined, hidden: undefined })).toBeLessThan(106);
});
