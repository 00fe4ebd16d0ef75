import { useState } from "preact/hooks";
import { readStored, store } from "../parts/storage.ts";

export interface Draft {
  name: string;
  language: string;
  protocol: string;
  /** What has been typed, by `textKey`, so that switching to another starter bot loses nothing. */
  texts: Record<string, string | undefined>;
}

export const textKey = ({ language, protocol }: Omit<Draft, "name" | "texts">): string => `${language} ${protocol}`;

/** A draft that this browser keeps under `key`. */
export function useDraft(
  key: string,
  first: Draft,
): { draft: Draft; isLost: boolean; change(changes: Partial<Draft>): void } {
  const [state, setState] = useState(() => ({
    draft: { ...first, ...readStored<Draft>(`draft ${key}`) },
    isLost: false,
  }));
  function change(changes: Partial<Draft>): void {
    setState((before) => {
      const draft = { ...before.draft, ...changes };
      return { draft, isLost: !store(`draft ${key}`, draft) };
    });
  }
  return { ...state, change };
}
