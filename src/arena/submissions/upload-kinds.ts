import { InputError } from "../../base/errors.ts";
import { didYouMean, excerpt, foldSpelling } from "../../base/text.ts";
import { LANGUAGES } from "../../bot/build/languages.ts";

/** What a submission can be: one file in a language, or a folder. */
export interface UploadKind {
  name: string;
  extensions: string[];
}

export const FOLDER: UploadKind = { name: "folder", extensions: [] };

export const ALL_KINDS: readonly UploadKind[] = [
  ...LANGUAGES.map(({ name, extensions }) => ({ name, extensions })),
  FOLDER,
];

/** By its name, or by an extension with or without the dot. */
export function findKind(wanted: string, offered: readonly UploadKind[]): UploadKind {
  const word = foldSpelling(wanted)
    .replace(/^\./, "")
    .replace(/^python3$/, "python");
  const kind = offered.find(({ name, extensions }) => foldSpelling(name) === word || extensions.includes(`.${word}`));
  if (kind) return kind;
  const names = offered.map(({ name }) => name);
  const problem =
    word === "" ? "Choose a language." : `"${excerpt(wanted, 30)}" is not a language that this arena accepts.`;
  throw new InputError(`${problem}${word && didYouMean(word, names)} The choices are: ${names.join(", ")}.`);
}
