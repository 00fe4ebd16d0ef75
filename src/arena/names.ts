import { Refusal } from "./refusal.ts";

const MAX_NAME_BYTES: number = 50;

/** Names with the same key would pass for each other, so only one of them can be taken. */
export function nameKey(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
}

/** A user's or a bot's name as it is stored. It is only ever text, so nearly anything that can be seen will do. */
export function cleanName(given: string): string {
  const name = given.normalize("NFC").replace(/\s+/g, " ").trim();
  const refuse = (why: string): Refusal => new Refusal("invalid_name", why);
  if (name === "") throw refuse("The name is empty.");
  if (Buffer.byteLength(name) > MAX_NAME_BYTES) throw refuse(`A name has at most ${MAX_NAME_BYTES} bytes.`);
  if (/[\p{C}\p{Default_Ignorable_Code_Point}]/u.test(name)) throw refuse("A name cannot hold invisible characters.");
  if (!/[\p{L}\p{N}]/u.test(name)) throw refuse("A name needs a letter or a digit.");
  return name;
}
