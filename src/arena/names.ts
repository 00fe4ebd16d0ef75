import { Refusal } from "./refusal.ts";

/** Characters as a reader counts them: a flag is one, and so is a letter with its accents. */
const MAX_NAME_LENGTH: number = 50;
/** A pile of accents is one character too, and would cover the lines around it. */
const MAX_CODE_POINTS_IN_CHARACTER: number = 12;

// biome-ignore lint/complexity/useRegexLiterals: a literal cannot have the v flag before ES2024
const EMOJI: RegExp = new RegExp(
  "\\p{RGI_Emoji}|\\p{Extended_Pictographic}\\ufe0f?(\\u200d\\p{Extended_Pictographic}\\ufe0f?)*",
  "gv",
);
/** Persian and the scripts of India are spelled with joiners. */
const SPELLED_JOINER: RegExp = /(?<=[\p{scx=Arabic}\u0900-\u0dff])[\u200c\u200d]/gu;
const CHARACTERS: Intl.Segmenter = new Intl.Segmenter();

/** Names with the same key could be mistaken for each other, so only one of them can be taken. */
export function nameKey(name: string): string {
  const visible = name.replace(/\u200c|\u200d|\ufe0f/g, "");
  return visible.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
}

function isTooLong(name: string): boolean {
  if (name.length > 2 * MAX_NAME_LENGTH * MAX_CODE_POINTS_IN_CHARACTER) return true;
  const lengths = [...CHARACTERS.segment(name)].map(({ segment }) => [...segment].length);
  return lengths.length > MAX_NAME_LENGTH || lengths.some((length) => length > MAX_CODE_POINTS_IN_CHARACTER);
}

/**
 * A user's or a bot's name as it is stored. It is only ever used as text, so nearly any visible character is allowed.
 */
export function cleanName(given: string): string {
  const name = given.normalize("NFC").replace(/\s+/g, " ").trim();
  const refuse = (why: string): Refusal => new Refusal("invalid_name", why);
  if (name === "") throw refuse("The name is empty.");
  if (isTooLong(name)) throw refuse(`A name has at most ${MAX_NAME_LENGTH} characters.`);
  const plain = name.replace(SPELLED_JOINER, "").replace(EMOJI, "e");
  if (/[\p{C}\p{Default_Ignorable_Code_Point}]/u.test(plain))
    throw refuse("A name cannot contain invisible characters.");
  if (!/[\p{L}\p{N}]/u.test(plain)) throw refuse("A name needs a letter, a digit or an emoji.");
  return name;
}
