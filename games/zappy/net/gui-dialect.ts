// Some GUIs were written for servers that spell two things differently.

export interface GuiDialect {
  /** `ppo 3 …` for `ppo #3 …`. */
  bareIds: boolean;
  /** `ens #e X Y` for an egg that no player laid. */
  ens: boolean;
}

/** The events that end in a user's text, where a `#` is not an id, with how many of their words come before it. */
const WORDS_BEFORE_TEXT: Map<string, number> = new Map(Object.entries({ pnw: 2, pbc: 2, tna: 1, seg: 1, smg: 1 }));

function withBareIds(line: string): string {
  const words = line.split(" ");
  const end = WORDS_BEFORE_TEXT.get(words[0] as string) ?? words.length;
  return words.map((word, index) => (index < end && /^#-?\d+$/.test(word) ? word.slice(1) : word)).join(" ");
}

/** Whole lines, each with its newline. */
export function makeGuiText(lines: readonly string[], { bareIds, ens }: GuiDialect): string {
  if (ens) lines = lines.map((line) => line.replace(/^enw (#\d+) #-1 /, "ens $1 "));
  return `${(bareIds ? lines.map(withBareIds) : lines).join("\n")}\n`;
}
