import type { VNode } from "preact";
import { useState } from "preact/hooks";

const fold = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

export interface Search {
  field: VNode;
  /** Whether each word that was typed is in one of `texts`, whatever its case and accents. */
  finds(...texts: (string | null)[]): boolean;
}

export function useSearch(label: string): Search {
  const [typed, setTyped] = useState("");
  const words = fold(typed).split(/\s+/);
  return {
    field: (
      <input
        type="search"
        aria-label={label}
        placeholder={`${label}…`}
        value={typed}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      />
    ),
    finds: (...texts) => words.every((word) => fold(texts.join(" ")).includes(word)),
  };
}
