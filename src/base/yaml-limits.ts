import { Lexer } from "yaml";

export const MAX_YAML_BYTES: number = 256 * 1024;
export const MAX_YAML_DEPTH: number = 32;
/** The maximum number of values in a file once its aliases are expanded. */
export const MAX_YAML_VALUES: number = 100_000;
export const MAX_YAML_ALIASES: number = 1000;

/** Deeper than any indentation of `MAX_YAML_DEPTH` levels. */
const MAX_INDENT: RegExp = /^(?:[ \t]|[-?:] ){256}/m;

/**
 * Checks nesting before parsing, since the parser recurses. Returns the offset at which the text is nested too deeply.
 */
export function findDeepNesting(text: string): number | undefined {
  const indented = MAX_INDENT.exec(text);
  if (indented) return indented.index;
  let depth = 0;
  let offset = 0;
  for (const token of new Lexer().lex(text)) {
    if (token === "]" || token === "}") depth--;
    else if ((token === "[" || token === "{") && ++depth > MAX_YAML_DEPTH) return offset;
    // The lexer marks what follows with control characters that are not in the text.
    if (token.length > 1 || token >= " " || token === "\n") offset += token.length;
  }
  return undefined;
}
