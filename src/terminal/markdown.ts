import MarkdownIt, { type Token } from "markdown-it";
import { printable } from "../base/text.ts";
import { styled } from "./colour.ts";
import { indent, widthOf, wrap } from "./wrap.ts";

export interface MarkdownSettings {
  columns: number;
  color: boolean;
  /** Lines to show in place of a table, which is given as its rows, headings first. */
  replaceTable?(rows: string[][]): string[] | undefined;
}

interface Block {
  token: Token;
  children: Block[];
}

const GAP: string = "  ";
/** Text is not wrapped into less room than this. */
const NARROWEST: number = 24;

function nest(tokens: readonly Token[]): Block[] {
  const open: Block[][] = [[]];
  for (const token of tokens) {
    if (token.nesting === -1) open.pop();
    else {
      const block: Block = { token, children: [] };
      open.at(-1)?.push(block);
      if (token.nesting === 1) open.push(block.children);
    }
  }
  return open[0] ?? [];
}

/** Emphasis is dropped, and a link is followed by its address. */
function inlineText(tokens: readonly Token[]): string {
  const parts: string[] = [];
  let link = { start: 0, target: "" };
  for (const token of tokens) {
    const { type, content } = token;
    if (type === "link_open") link = { start: parts.length, target: String(token.attrGet("href") ?? "") };
    else if (type === "link_close") {
      const isWorthShowing = /^[^#]/.test(link.target) && link.target !== parts.slice(link.start).join("");
      if (isWorthShowing) parts.push(` (${link.target})`);
    } else if (type === "code_inline") parts.push(`\`${content}\``);
    else if (type === "image") parts.push(`[picture: ${content}]`);
    else parts.push(type === "softbreak" ? " " : type === "hardbreak" ? "\n" : content);
  }
  return parts.join("");
}

const textOf = ({ children }: Block): string => children.map(({ token }) => inlineText(token.children ?? [])).join("");

/** A table that is too wide for columns: each row is its first cell, and below that the others with their headings. */
function tableAsList([headings = [], ...rows]: string[][], columns: number): string[] {
  return rows.flatMap(([first = "", ...others]) => [
    ...wrap(first, columns),
    ...others.flatMap((cell, index) => {
      const heading = others.length > 1 ? headings[index + 1]?.slice(0, NARROWEST) : "";
      return cell === "" ? [] : indent(wrap(heading ? `${heading}: ${cell}` : cell, columns - 4), "    ");
    }),
  ]);
}

function table(block: Block, { columns, color, replaceTable }: MarkdownSettings): string[] {
  const rows = block.children.flatMap(({ children }) => children).map(({ children }) => children.map(textOf));
  const replacement = replaceTable?.(rows);
  if (replacement) return replacement;
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, widthOf(printable(row[column] ?? ""))), 0),
  );
  const total = (cap: number): number =>
    widths.reduce((sum, width) => sum + Math.min(width, cap) + GAP.length, -GAP.length);
  let cap = columns;
  while (cap >= NARROWEST && total(cap) > columns) cap--;
  if (cap < NARROWEST) return tableAsList(rows, columns);
  return rows.flatMap((row, index) => {
    const cells = row.map((cell) => wrap(cell, cap));
    return Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, line) => {
      const parts = cells.map((cell, column) => {
        const text = cell[line] ?? "";
        return text + " ".repeat(Math.max(0, Math.min(widths[column] ?? 0, cap) - widthOf(text)));
      });
      return styled(parts.join(GAP).trimEnd(), { bold: color && index === 0 });
    });
  });
}

export function heading(text: string, level: number, { columns, color }: MarkdownSettings): string[] {
  const lines = wrap(text, columns);
  const rule = ["=", "-"][level - 1]?.repeat(Math.min(columns, widthOf(printable(text))));
  return [...lines.map((line) => styled(line, { bold: color })), ...(rule ? [rule] : [])];
}

function render(block: Block, settings: MarkdownSettings): string[] {
  const { token, children } = block;
  const indented = (inner: Block[], mark: string): string[] => {
    const columns = Math.max(NARROWEST, settings.columns - mark.length);
    return indent(renderAll(inner, { ...settings, columns }), mark);
  };
  switch (token.type) {
    case "heading_open":
      return heading(textOf(block), Number(token.tag.slice(1)), settings);
    case "fence":
    case "code_block":
      return indent(printable(token.content.trimEnd()).split("\n"), "    ");
    case "table_open":
      return table(block, settings);
    case "bullet_list_open":
    case "ordered_list_open": {
      const start = Number(token.attrGet("start") ?? 1);
      return children.flatMap((item, index) =>
        indented(item.children, token.tag === "ul" ? "- " : `${start + index}. `),
      );
    }
    case "blockquote_open":
      return indented(children, "> ");
    case "hr":
      return ["---"];
    default:
      return wrap(textOf(block), settings.columns);
  }
}

function renderAll(blocks: readonly Block[], settings: MarkdownSettings): string[] {
  return blocks.flatMap((block, index) => {
    // The paragraphs of a list with no blank lines are marked as hidden.
    const isTight = index === 0 || blocks[index - 1]?.token.hidden;
    return [...(isTight ? [] : [""]), ...render(block, settings)];
  });
}

/** Anyone's Markdown as printable lines. Prose and tables are wrapped, and code is left as it is. */
export function renderMarkdown(text: string, settings: MarkdownSettings): string[] {
  return renderAll(nest(new MarkdownIt({ html: false }).parse(text, {})), settings);
}
