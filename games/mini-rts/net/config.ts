import { didYouMean, excerpt, InputError, readNumber, readWholeNumber } from "sky-arena/host";
import {
  NAME_ALPHABET,
  NAME_ALPHABET_RULE,
  optionsSchema,
  type Settings,
  WHOLE_SETTINGS,
  type WholeSetting,
} from "../options.ts";

const NAMES: readonly string[] = [...Object.keys(WHOLE_SETTINGS), "resourceChance", "allowedNameCharacters"];

function readValue(name: string, text: string, label: string): number | string {
  if (name === "resourceChance") return readNumber(label, text, 0, 1);
  if (name === "allowedNameCharacters") {
    if (NAME_ALPHABET.test(text)) return text;
    throw new InputError(`${label} ${NAME_ALPHABET_RULE}, not "${excerpt(text, 40)}".`);
  }
  const { least, most } = WHOLE_SETTINGS[name as WholeSetting];
  return readWholeNumber(label, text, least, most);
}

function hintFor(word: string): string {
  if (/^(#|\/\/|;)/.test(word)) return " This file cannot have comments.";
  if (/[{["'=:]/.test(word)) return ' Write plain pairs such as "millis 200", with no JSON, quotes, "=" or ":".';
  if (/^(ms|s|%|hp)$/i.test(word)) return " Write numbers without a unit.";
  return didYouMean(word, NAMES) || ` The names are ${NAMES.join(", ")}.`;
}

/**
 * Reads the original's configuration file: names and values, separated by any white space. If a name is repeated, the
 * last value wins.
 */
export function parseConfig(text: string, path: string): Settings {
  const given: Record<string, number | string> = {};
  let open: { name: string; label: string } | undefined;
  for (const [index, line] of text.split("\n").entries()) {
    for (const word of line.match(/\S+/g) ?? []) {
      const place = `${path}:${index + 1}`;
      if (open && NAMES.includes(word)) throw new InputError(`${open.label} has no value.`);
      if (open) {
        given[open.name] = readValue(open.name, word, open.label);
        open = undefined;
      } else if (NAMES.includes(word)) open = { name: word, label: `${place}: ${word}` };
      else throw new InputError(`${place}: unknown name "${excerpt(word, 40)}".${hintFor(word)}`);
    }
  }
  if (open) throw new InputError(`${open.label} has no value.`);
  return optionsSchema.parse(given);
}
