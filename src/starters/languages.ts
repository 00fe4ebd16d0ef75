import { InputError } from "../base/errors.ts";
import { didYouMean, excerpt } from "../base/text.ts";
import { c } from "./templates/c.ts";
import { cpp } from "./templates/cpp.ts";
import { java } from "./templates/java.ts";
import { javascript, typescript } from "./templates/javascript.ts";
import { python } from "./templates/python.ts";
import { rust } from "./templates/rust.ts";
import { shell } from "./templates/shell.ts";
import type { Template } from "./templates/template.ts";

export interface StarterLanguage {
  /** What `--lang` takes. */
  id: string;
  name: string;
  extension: string;
  /** The function that a bot's author changes. */
  entry: string;
  template: Template;
}

export const STARTER_LANGUAGES: readonly StarterLanguage[] = [
  { id: "python", name: "Python", extension: ".py", entry: "choose_move", template: python },
  { id: "javascript", name: "JavaScript", extension: ".js", entry: "chooseMove", template: javascript },
  { id: "typescript", name: "TypeScript", extension: ".ts", entry: "chooseMove", template: typescript },
  { id: "cpp", name: "C++", extension: ".cpp", entry: "choose_move", template: cpp },
  { id: "c", name: "C", extension: ".c", entry: "choose_move", template: c },
  { id: "rust", name: "Rust", extension: ".rs", entry: "choose_move", template: rust },
  { id: "java", name: "Java", extension: ".java", entry: "chooseMove", template: java },
  { id: "shell", name: "Bash", extension: ".sh", entry: "choose_move", template: shell },
];

/** By its id, name or extension, in any letter case. */
export function findStarterLanguage(wanted: string): StarterLanguage {
  const word = wanted.trim().toLowerCase().replace(/^\./, "");
  const found = STARTER_LANGUAGES.find(({ id, name, extension }) =>
    [id, name.toLowerCase(), extension.slice(1)].includes(word),
  );
  if (found) return found;
  const ids = STARTER_LANGUAGES.map(({ id }) => id);
  const hint = `${didYouMean(word, ids)} The languages are: ${ids.join(", ")}.`;
  throw new InputError(`There is no starter in "${excerpt(wanted)}".${hint}`);
}
