import type { BotPackage } from "../game/protocol.ts";
import { cpp } from "./languages/cpp.ts";
import type { BotLanguage } from "./languages/language.ts";
import { python } from "./languages/python.ts";
import { typescript } from "./languages/typescript.ts";
import type { Interface } from "./model.ts";
import { parseInterface } from "./parse.ts";

export type LanguageName = "python" | "cpp" | "typescript";

/** To add a language, write a `BotLanguage` and list it here. round-trip.test.ts tries each on random interfaces. */
export const BOT_LANGUAGES: Readonly<Record<LanguageName, BotLanguage>> = { python, cpp, typescript };

/** Builds a complete program around a contestant's single file. */
export function packageBot(model: Interface, language: BotLanguage, source: string): BotPackage {
  const { botFile, build, run } = language;
  return { files: { ...language.support(model), [botFile]: source }, ...(build && { build }), run };
}

/** The skeleton, types and interactor for the text of a `.game` file, by file name. */
export function generateBot(text: string, language: LanguageName): Record<string, string> {
  const model = parseInterface(text);
  return packageBot(model, BOT_LANGUAGES[language], BOT_LANGUAGES[language].skeleton(model)).files;
}
