import type { Interface } from "../model.ts";

/** Everything that Sky knows of one language for typed bots. */
export interface BotLanguage {
  /** As in the table of languages for whole bots. */
  extension: string;
  /** What the contestant's file is saved as. */
  botFile: string;
  /** That file before the contestant has touched it. It must build and answer every call. */
  skeleton(model: Interface): string;
  /** The types and the interactor, by file name. */
  support(model: Interface): Record<string, string>;
  build?: string[];
  run: string[];
}

export const GENERATED: string = "Written by `sky generate` from an interface file. Change that file, not this one.";

export const LIBRARY_HEADING: string = "Reads calls and writes replies in the binary format of Sky's interface files.";

export const PLACEHOLDER: string = "Your code goes here.";

export const lines = (...parts: (string | readonly string[])[]): string => parts.flat().join("\n");

export const indent = (text: string, by: string): string => text.replace(/^(?=.)/gm, by);

/** A file of blocks, with `gap` empty lines between them. */
export const file = (blocks: (string | readonly string[])[], gap: number = 1): string =>
  `${blocks
    .flat()
    .filter((block) => block !== "")
    .join("\n".repeat(gap + 1))}\n`;
