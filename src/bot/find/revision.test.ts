import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { commit, git } from "../../testing/git.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { openBot } from "./describe-bot.ts";
import { splitRevision } from "./find-bot.ts";

beforeEach(() => {
  vi.stubEnv("SKY_CACHE", temporaryFolder());
  return () => vi.unstubAllEnvs();
});

const textAt = async (path, rev, file = "") => readFileSync(join((await openBot(path, { rev })).path, file), "utf8");

test("a folder, a file and a whole repository are had as they were", async () => {
  const top = temporaryFolder({ "bot/run.sh": "one", "bot/bot.yaml": "args: [old]", "bot/é [x].txt": "", "a.py": "a" });
  chmodSync(join(top, "bot/run.sh"), 0o755);
  commit(commit(top), { "bot/run.sh": "two", "bot/bot.yaml": "args: [new]", "a.py": "b" });
  writeFileSync(join(top, "bot/run.sh"), "three");
  const old = await openBot(join(top, "bot"), { rev: "HEAD~1" });
  expect(old).toMatchObject({ name: "bot@HEAD~1", args: ["old"] });
  expect(readdirSync(old.path).sort()).toEqual(["bot.yaml", "run.sh", "é [x].txt"]);
  expect(statSync(join(old.path, "run.sh")).mode & 0o777).toBe(0o755);
  expect(await textAt(join(top, "bot"), "main", "run.sh")).toBe("two");
  expect(await textAt(top, "HEAD@{1}", "a.py")).toBe("a");
  rmSync(join(top, "a.py"));
  expect(await textAt(join(top, "a.py"), "HEAD")).toBe("b");
});

test("a commit that leaves the bot alone gives the same copy", async () => {
  const top = commit(commit(temporaryFolder({ "bot/a.py": "" })), { "notes.txt": "" });
  const [now, before] = await Promise.all(["HEAD", "HEAD~1"].map((rev) => openBot(join(top, "bot"), { rev })));
  expect(now.path).toBe(before.path);
});

test("a linked working tree and a submodule have their own revisions", async () => {
  const [top, inner] = [commit(temporaryFolder({ "a.py": "outer" })), commit(temporaryFolder({ "a.py": "inner" }))];
  const linked = join(temporaryFolder(), "linked");
  git(top, "worktree", "add", linked);
  git(top, "submodule", "add", inner, "sub");
  commit(top);
  expect(await textAt(linked, "HEAD", "a.py")).toBe("outer");
  expect(await textAt(join(top, "sub"), "HEAD", "a.py")).toBe("inner");
  await expect(openBot(top, { rev: "HEAD" })).rejects.toThrow("sub is a submodule");
});

test.each([
  ["a.py", "v9", "has no such commit"],
  ["a.py", "--output=x", "has no such commit"],
  ["a.py", "HEAD:a.py", "has no such commit"],
  ["b.py", "HEAD", "not in that commit"],
  ["big", "HEAD", "weights is in Git LFS"],
])("%s at %s is refused", async (path, rev, why) => {
  const top = commit(temporaryFolder({ "a.py": "", "big/weights": "version https://git-lfs.github.com/spec/v1\n" }));
  await expect(openBot(join(top, path), { rev })).rejects.toThrow(why);
});

test("a stranger's configuration runs nothing", async () => {
  const canary = join(temporaryFolder(), "ran");
  const script = join(temporaryFolder({ "x.sh": `#!/bin/sh\ntouch ${canary}\n` }), "x.sh");
  chmodSync(script, 0o755);
  const top = commit(
    temporaryFolder({ "a/main.py": "kept", "b/main.py": "lost", ".gitattributes": "* filter=x diff=x" }),
  );
  const lost = git(top, "rev-parse", "HEAD:b/main.py");
  rmSync(join(top, ".git/objects", lost.slice(0, 2), lost.slice(2)));
  const commands = ["core.fsmonitor", "core.pager", "filter.x.smudge", "diff.x.textconv", "remote.origin.uploadpack"];
  for (const key of commands) git(top, "config", key, script);
  const partial = { "remote.origin.url": top, "remote.origin.promisor": "true", "protocol.file.allow": "always" };
  for (const [key, value] of Object.entries(partial)) git(top, "config", key, value);
  expect(await textAt(join(top, "a"), "HEAD", "main.py")).toBe("kept");
  await expect(openBot(join(top, "b"), { rev: "HEAD" })).rejects.toThrow("cannot be checked out at HEAD");
  expect(existsSync(canary)).toBe(false);
  // Git by itself would have run it.
  expect(() => git(top, "cat-file", "blob", lost)).toThrow();
  expect(existsSync(canary)).toBe(true);
});

test.each([
  ["a .git file", (own, rival) => writeFileSync(own, `gitdir: ${rival}`)],
  ["a .git link", (own, rival) => symlinkSync(rival, own)],
])("%s does not lead to a rival's repository", async (_, plant) => {
  const [own, rival] = [temporaryFolder(), commit(temporaryFolder({ "main.py": "secret" }))];
  plant(join(own, ".git"), join(rival, ".git"));
  await expect(openBot(own, { rev: "HEAD" })).rejects.toThrow(
    "points to a repository that does not belong to that folder",
  );
});

test.each([
  ["commondir", (path, rival) => writeFileSync(path, rival)],
  ["objects/info/alternates", (path, rival) => writeFileSync(path, join(rival, "objects"))],
  ["objects/ff", (path, rival) => symlinkSync(join(rival, "objects"), path)],
])("nor does its %s", async (name, plant) => {
  const [own, rival] = [temporaryFolder(), commit(temporaryFolder({ "main.py": "secret" }))];
  git(own, "init");
  plant(join(own, ".git", name), join(rival, ".git"));
  await expect(openBot(own, { rev: "HEAD" })).rejects.toThrow("points git to another repository");
});

test.each([
  ["./bot@HEAD", { bot: "./bot", rev: "HEAD" }],
  ["./bot@origin/main", { bot: "./bot", rev: "origin/main" }],
  ["./bot@HEAD@{1}", { bot: "./bot", rev: "HEAD@{1}" }],
  ["./gone@v1", { bot: "./gone", rev: "v1" }],
  ["ann@uni.edu", { bot: "ann@uni.edu" }],
  ["ann@uni.edu@v1", { bot: "ann@uni.edu", rev: "v1" }],
  ["bots/*@uni.edu", { bot: "bots/*@uni.edu" }],
])("%s is split as %j", (word, parts) => {
  const project = temporaryFolder({ "bot/a.py": "", "bots/ann@uni.edu/a.py": "" });
  expect(splitRevision(project, "snake", word)).toEqual(parts);
});
