// The part of Markdown that a game's README uses. There is no HTML in it: a tag is text.
export type Block =
  | { kind: "heading"; level: number; text: string }
  | { kind: "paragraph" | "code"; text: string }
  | { kind: "list"; ordered: boolean; items: string[] }
  | { kind: "table"; head: string[]; rows: string[][] };

const ITEM: RegExp = /^\s*([-*+]|\d+[.)])\s+/;
const HEADING: RegExp = /^(#{1,6})\s+(.*)/;
const FENCE: RegExp = /^\s*```/;
const TABLE_RULE: RegExp = /^[\s|:]*-[\s|:-]*$/;

function cellsOf(line: string): string[] {
  const inner = line.trim().replace(/^\||(?<!\\)\|$/g, "");
  return inner.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll("\\|", "|"));
}

function itemsOf(lines: readonly string[]): string[] {
  const items: string[] = [];
  for (const line of lines) {
    if (ITEM.test(line)) items.push(line.replace(ITEM, ""));
    else items.push(`${items.pop()} ${line.trim()}`);
  }
  return items;
}

export function parseMarkdown(text: string): Block[] {
  const lines = text.split("\n");
  const blocks: Block[] = [];
  let next = 0;
  function takeWhile(fits: (line: string) => boolean): string[] {
    const first = next;
    while (next < lines.length && fits(lines[next] as string)) next++;
    return lines.slice(first, next);
  }
  const goesOn = (line: string): boolean => line.trim() !== "" && !HEADING.test(line) && !FENCE.test(line);
  while (next < lines.length) {
    const line = lines[next++] as string;
    const [, marks, title] = HEADING.exec(line) ?? [];
    if (marks) blocks.push({ kind: "heading", level: marks.length, text: title ?? "" });
    else if (FENCE.test(line)) {
      blocks.push({ kind: "code", text: takeWhile((inside) => !FENCE.test(inside)).join("\n") });
      next++;
    } else if (line.includes("|") && TABLE_RULE.test(lines[next] ?? "")) {
      blocks.push({ kind: "table", head: cellsOf(line), rows: takeWhile(goesOn).slice(1).map(cellsOf) });
    } else if (ITEM.test(line)) {
      blocks.push({ kind: "list", ordered: /^\s*\d/.test(line), items: itemsOf([line, ...takeWhile(goesOn)]) });
    } else if (line.trim() !== "") {
      const rest = takeWhile((more) => goesOn(more) && !/^\s*([-*+]|1\.)\s/.test(more));
      blocks.push({ kind: "paragraph", text: [line, ...rest].join(" ") });
    }
  }
  return blocks;
}
