import fc from "fast-check";
import { expect, test } from "vitest";
import { parseMarkdown } from "./markdown-blocks.ts";

test("a README's blocks are told apart", () => {
  const text =
    "## Turn\nOne\ntwo.\n\n1. first\n   more\n2. second\n```json\n# {}\n\n```\n| a | b |\n|--|:-|\n| `x\\|y` | |";
  expect(parseMarkdown(text)).toEqual([
    { kind: "heading", level: 2, text: "Turn" },
    { kind: "paragraph", text: "One two." },
    { kind: "list", ordered: true, items: ["first more", "second"] },
    { kind: "code", text: "# {}\n" },
    { kind: "table", head: ["a", "b"], rows: [["`x|y`", ""]] },
  ]);
});

test("no word is lost, whatever the markup", () => {
  const line = fc.constantFrom(
    "",
    "word",
    "# word",
    "- word",
    "1. word",
    "  word",
    "```",
    "| word |",
    "|---|",
    "<word>",
  );
  const count = (text: string) => text.split("word").length;
  const keepsWords = fc.property(fc.array(line), (lines) => {
    expect(count(JSON.stringify(parseMarkdown(lines.join("\n"))))).toBe(count(lines.join()));
  });
  fc.assert(keepsWords, { seed: 1, numRuns: 500 });
});
