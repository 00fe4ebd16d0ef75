import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { type Block, parseMarkdown } from "./markdown-blocks.ts";

const SPAN: RegExp = /(`[^`]+`|\*\*[^*]+\*\*|\*[^\s*][^*]*\*|\b_[^_]+_\b|\[[^[\]]+\]\([^()\s]+\))/;

function span(text: string): ComponentChildren {
  if (text.startsWith("`")) return <code>{text.slice(1, -1)}</code>;
  if (text.startsWith("**")) return <strong>{inline(text.slice(2, -2))}</strong>;
  if (!text.startsWith("[")) return <em>{inline(text.slice(1, -1))}</em>;
  const [words = "", address = ""] = text.slice(1, -1).split("](");
  // A relative link leads to a file that the arena does not serve.
  if (!/^https?:\/\//.test(address)) return inline(words);
  return (
    <a href={address} rel="noreferrer">
      {inline(words)}
    </a>
  );
}

function inline(text: string): ComponentChildren {
  return text.split(SPAN).map((part, index) => (index % 2 === 1 ? span(part) : part));
}

function Part({ block }: { block: Block }): VNode | null {
  if (block.kind === "heading") {
    if (block.level === 1) return null;
    return block.level === 2 ? <h2>{inline(block.text)}</h2> : <h3>{inline(block.text)}</h3>;
  }
  if (block.kind === "list") {
    const items = block.items.map((item, index) => <li key={index}>{inline(item)}</li>);
    return block.ordered ? <ol>{items}</ol> : <ul>{items}</ul>;
  }
  if (block.kind !== "table") return block.kind === "code" ? <pre>{block.text}</pre> : <p>{inline(block.text)}</p>;
  return (
    <div class="scroll">
      <table>
        <thead>
          <tr>
            {block.head.map((cell, index) => (
              <th key={index}>{inline(cell)}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {block.rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, index) => (
                <td key={index}>{inline(cell)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** A game's README, less its title. */
export function Markdown({ text }: { text: string }): VNode {
  const parts = useMemo(() => parseMarkdown(text).map((block, index) => <Part key={index} block={block} />), [text]);
  return <div class="prose">{text.trim() === "" ? <p class="muted">This game has no README.</p> : parts}</div>;
}
