import { shortPath } from "../../base/paths.ts";
import { playerRange } from "../../game/set-up.ts";
import { findGame, loadGame } from "../../match/games/game-source.ts";
import { type ListedOption, listOptions } from "../../match/games/option-list.ts";
import { protocolNames } from "../../match/games/protocols.ts";
import { readRules, rulesPath } from "../../match/games/rules-page.ts";
import { heading, type MarkdownSettings, renderMarkdown } from "../../terminal/markdown.ts";
import { indent, wrap } from "../../terminal/wrap.ts";
import { lookOf, printJson, writeLines } from "../output.ts";

export interface GamePageFlags {
  json?: boolean;
  options?: boolean;
}

const WIDEST: number = 100;
const NARROWEST: number = 30;

const shown = (value: unknown): string =>
  JSON.stringify(value, (_, item) => (item === Infinity || typeof item === "bigint" ? String(item) : item));

function optionLines(options: readonly ListedOption[], { columns }: MarkdownSettings): string[] {
  return options.flatMap((option) => {
    const usual = option.required ? "; required" : "default" in option ? `; default ${shown(option.default)}` : "";
    const [first = "", ...rest] = wrap(`${option.name}: ${option.type}${usual}`, columns - 6);
    const description = option.description === "" ? [] : wrap(option.description, columns - 6);
    return [`  ${first}`, ...indent([...rest, ...description], "      ")];
  });
}

/** `sky games NAME`. */
export async function printGame(name: string, flags: GamePageFlags): Promise<void> {
  const source = await findGame(name, process.cwd());
  const game = await loadGame(source);
  const [options, protocols, page] = [listOptions(source, game), protocolNames(game), rulesPath(source)];
  if (flags.json) {
    const { description = "", players } = game;
    const path = source.kind === "built-in" ? null : source.path;
    return printJson({ name: game.name, description, players, protocols, path, options, rules: readRules(source) });
  }
  const { color, columns } = lookOf();
  const look = { color, columns: Math.max(NARROWEST, Math.min(WIDEST, columns || WIDEST)) };
  const say = (words: string): string[] => wrap(words, look.columns);
  const none = source.kind === "referee" ? "lists no options in a game.yaml" : "has no options";
  const list = options.length > 0 ? optionLines(options, look) : say(`${game.name} ${none}.`);
  if (flags.options) return await writeLines(list);

  // A built-in game's page has a table of its options, which the list would only repeat.
  let isListed = false;
  function replaceTable([headings]: string[][]): string[] | undefined {
    if (source.kind !== "built-in" || isListed || headings?.[0] !== "option") return undefined;
    isListed = true;
    return list;
  }
  const text = readRules(source);
  const rules = renderMarkdown(text.replace(/^\s*# .*/, ""), { ...look, replaceTable });
  const sections = [
    heading(game.name, 1, look),
    game.description ? say(game.description) : [],
    say(`Players: ${playerRange(game)}\nProtocols: ${protocols.join(", ")}`),
    page === undefined ? say("It has no rules page. Write one as README.md in the game's folder.") : rules,
    ...(isListed ? [] : [heading(/^#+ Options/im.test(text) ? "Option types and defaults" : "Options", 2, look), list]),
    options.length > 0
      ? say("Set options under `options:` in a match file, or with `sky play --option KEY=VALUE`.")
      : [],
    page === undefined ? [] : say(`The rules are from ${shortPath(page)}`),
  ];
  await writeLines(sections.filter((lines) => lines.length > 0).flatMap((lines, at) => (at ? ["", ...lines] : lines)));
}
