// Does what a tutorial or a guide tells its reader to do, and checks the output that the page shows.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { packagePath } from "../../base/package.ts";
import { userShell } from "./shell.ts";

interface Reader {
  shell?: ReturnType<typeof userShell>;
  /** Changes the text of a block, where the test differs from the reader's machine. */
  adapt?(code: string): string;
  /** Carries out a numbered list. `output` is what the last command printed. */
  doSteps?(steps: string, output: string): Promise<void>;
}

/** A block of code with the paragraph before it, or a numbered list. */
const PART = /(?<=\n\n((?:.+\n)+)\n)```(\w+)\n([\s\S]*?)^```$|^(1\. (?:.+\n)+)/gm;

/** In a sample of output, `...` stands for anything on that line, and columns may have any width. */
function pattern(line: string, anyNumbers: boolean) {
  const parts = line.trim().split(/( ?\.{3} ?| +|[<>+-]?\d+(?:\.\d+)?)/);
  const source = parts.map((part) => {
    if (part.trim() === "...") return ".*";
    if (part.startsWith(" ")) return " +";
    if (anyNumbers && /\d/.test(part)) return "[<>+-]?[\\d.]+";
    return part.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  });
  return new RegExp(`^ *${source.join("")}$`, "m");
}

function replacePythonFunction(path: string, name: string, code: string) {
  const definition = new RegExp(`^def ${name}\\(.*\\n( +.*\\n)+`, "m");
  const text = readFileSync(path, "utf8");
  expect(text).toMatch(definition);
  writeFileSync(
    path,
    text.replace(definition, () => code),
  );
}

/**
 * Handles each block of code by its language and by how the paragraph before it ends. After "like this:", the numbers
 * in a sample of output may differ. Gives all that was printed.
 */
export async function follow(page: string, { shell = userShell(), adapt = (code) => code, doSteps }: Reader = {}) {
  const outputs: string[] = [];
  const markdown = readFileSync(packagePath("docs", page), "utf8");
  for (const [, paragraph = "", language, written = "", steps] of markdown.matchAll(PART)) {
    const [lead, code, output] = [paragraph.trim().replaceAll("\n", " "), adapt(written), outputs.at(-1) ?? ""];
    const saved = /Save this as `([^`]+)`:$/.exec(lead);
    const replaced = /In `([^`]+)`, replace `(\w+)` with:$/.exec(lead);
    if (steps && doSteps) await doSteps(steps, output);
    else if (saved) writeFileSync(join(shell.folder, saved[1]), code);
    else if (replaced) replacePythonFunction(join(shell.folder, replaced[1]), replaced[2], code);
    else if (language === "sh") outputs.push(await (/leave it running:$/.test(lead) ? shell.serve : shell.type)(code));
    else if (language !== "text") throw new Error(`${page} does not say what to do with:\n${steps ?? code}`);
    else for (const line of code.trimEnd().split("\n")) expect(output).toMatch(pattern(line, /like this:$/.test(lead)));
  }
  expect(outputs).toHaveLength(markdown.split("```sh\n").length - 1);
  return outputs;
}
