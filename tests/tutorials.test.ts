import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { userShell } from "../src/starters/testing/shell.ts";

/** In a tutorial's sample of output, `...` stands for anything on that line. */
const pattern = (line: string) =>
  new RegExp(`^${line.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replace(/ ?(\\\.){3} ?/g, ".*")}$`, "m");

function replacePythonFunction(path: string, name: string, code: string) {
  const definition = new RegExp(`^def ${name}\\(.*\\n( +.*\\n)+`, "m");
  const text = readFileSync(path, "utf8");
  expect(text).toMatch(definition);
  writeFileSync(
    path,
    text.replace(definition, () => code),
  );
}

/** Does what each block of code asks, by its language and by the sentence before it. Gives all that was printed. */
async function follow(page: string) {
  const { folder, type } = userShell();
  const outputs: string[] = [];
  const markdown = readFileSync(packagePath("docs", page), "utf8");
  for (const [, lead, language, code] of markdown.matchAll(/(?<=([^\n]*)\n\n)```(\w+)\n(.*?)^```$/gms)) {
    const saved = /Save this as `(.+)`:$/.exec(lead);
    const replaced = /In `(.+)`, replace `(\w+)` with:$/.exec(lead);
    if (saved) writeFileSync(join(folder, saved[1]), code);
    else if (replaced) replacePythonFunction(join(folder, replaced[1]), replaced[2], code);
    else if (language === "sh") outputs.push(await type(code));
    else if (language !== "text") throw new Error(`${page} does not say what to do with:\n${code}`);
    else for (const line of code.trimEnd().split("\n")) expect(outputs.at(-1)).toMatch(pattern(line));
  }
  expect(outputs).toHaveLength(markdown.split("```sh\n").length - 1);
  return outputs;
}

test("the first bot's tutorial works word for word", { timeout: 300_000 }, async () => {
  const outputs = await follow("first-bot.md");
  expect(outputs.at(-1)).toMatch(/^1 +mine /m);
});

test("the first game's tutorial works word for word", { timeout: 300_000 }, async () => {
  const outputs = await follow("first-game.md");
  expect(outputs.join("")).not.toMatch(/refused until|may fail|disqualified/);
  expect(outputs.at(-1)).toMatch(/X.*O|O.*X/s);
});

test("the card game's tutorial works word for word", { timeout: 300_000 }, async () => {
  const outputs = await follow("python-game.md");
  expect(outputs.join("")).not.toMatch(/may be refused|invalid|disqualified/);
});
