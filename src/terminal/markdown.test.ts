import fc from "fast-check";
import { expect, test } from "vitest";
import { printable } from "../base/text.ts";
import { renderMarkdown } from "./markdown.ts";

const render = (text: string, columns = 30) => renderMarkdown(text, { columns, color: false }).join("\n");

test("prose and lists are wrapped, and code is not", () => {
  const code = "a line of code that is longer than the page";
  const text = `## Turns\n\nSee [the map](map.md) and\n**move** one \`cell\`.\n\n3. Eat whatever lies on the cell.\n   - Food\n4. Grow\n\n    \n~~~\n${code}\n~~~`;
  expect(render(text)).toBe(`Turns
-----

See the map (map.md) and move
one \`cell\`.

3. Eat whatever lies on the
   cell.
   - Food
4. Grow

    ${code}`);
});

test("a table wraps its cells, and becomes a list where columns do not fit", () => {
  const table = "| key | cost | meaning |\n|-|-|-|\n| 城 | 10 | A castle, which no unit can enter |";
  expect(render(table, 40)).toBe("key  cost  meaning\n城   10    A castle, which no unit can\n           enter");
  expect(render(table, 30)).toBe("城\n    cost: 10\n    meaning: A castle, which\n    no unit can enter");
});

test("emphasis of any depth is read", () => {
  expect(render(`${"*a **a ".repeat(5000)}${"b** b* ".repeat(5000)}`)).toMatch(/^[ab\s]+$/);
});

test("no page gives a control character", () => {
  const marks = [
    "\x1b[2J",
    "\x9b",
    "\u202e",
    "&#x202e;",
    "&#13;",
    "\n",
    "# ",
    "|",
    "\n|-|\n",
    "`",
    "```",
    "![",
    "](",
    ")",
  ];
  const pages = fc.array(fc.constantFrom(...marks, "- ", "> ", "a"), { maxLength: 40, size: "max" });
  fc.assert(
    fc.property(pages, (parts) => {
      const shown = render(parts.join(""));
      expect(printable(shown)).toBe(shown);
    }),
    { seed: 1, numRuns: 300 },
  );
});
