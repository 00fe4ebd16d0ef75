// What may come next on a command line, read off the definitions of the commands. It runs none of a user's code.
import { type Argument, type Command, Option } from "commander";
import { BUILT_IN_GAMES, loadBuiltInGame } from "../../match/games/built-in-games.ts";
import { listBots } from "../../match/games/catalogue.ts";
import { listUserGames } from "../../match/games/game-source.ts";
import { listOptions } from "../../match/games/option-list.ts";
import { protocolNames } from "../../match/games/protocols.ts";
import { suggestedFor } from "./suggested.ts";

export interface Offer {
  words: { word: string; description?: string }[];
  /** What the shell itself should complete if no word fits. */
  paths?: "files" | "folders";
  /** The start of the current word that is not completed, such as `--game=`. */
  kept?: string;
}

/** Where the words so far have led. */
interface Place {
  command: Command;
  /** How many of its arguments have been given. */
  given: number;
  /** The flag that waits for its value. */
  waiting?: Option | undefined;
  takesFlags: boolean;
  game?: string;
}

const named = (words: readonly string[]): Offer["words"] => [...new Set(words)].map((word) => ({ word }));

const flagOf = ({ options }: Command, word: string): Option | undefined =>
  options.find(({ long, short }) => word === long || word === short);

function nextArgument({ command: { registeredArguments: all }, given }: Place): Argument | undefined {
  return all[given] ?? (all.at(-1)?.variadic ? all.at(-1) : undefined);
}

/** `--game=snake` as the flag and its value. */
function joinedFlag({ command, takesFlags }: Place, word: string): [Option, string] | undefined {
  const [, name = "", value = ""] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [];
  const flag = takesFlags ? flagOf(command, name) : undefined;
  return flag && [flag, value];
}

function follow(program: Command, words: readonly string[]): Place {
  const place: Place = { command: program, given: 0, takesFlags: true };
  for (const word of words) {
    const [flag, value] = place.waiting ? [place.waiting, word] : (joinedFlag(place, word) ?? []);
    const subcommand = place.command.commands.find((each) => each.name() === word);
    if (flag) {
      if (flag.name() === "game") place.game = value;
      place.waiting = undefined;
    } else if (place.takesFlags && word === "--") place.takesFlags = false;
    else if (place.takesFlags && word.startsWith("-")) {
      const known = flagOf(place.command, word);
      place.waiting = known?.required ? known : undefined;
    } else if (subcommand) place.command = subcommand;
    else if (word !== "help" || place.command.commands.length === 0) {
      if (nextArgument(place)?.name() === "game") place.game = word;
      place.given++;
    }
  }
  return place;
}

/** A user's game is left out, since its module would have to be run. */
async function wordsOfGame(name: string | undefined, kind: "protocol" | "option"): Promise<Offer["words"]> {
  if (name === undefined || !BUILT_IN_GAMES.includes(name) || listUserGames(".").has(name)) return [];
  const game = await loadBuiltInGame(name);
  if (kind === "protocol") return named(protocolNames(game));
  return listOptions({ kind: "built-in", name }, game)
    .filter((option) => !option.name.includes("."))
    .map((option) => ({ word: `${option.name}=`, description: option.description }));
}

/** The kind of a value follows from what the help calls it: `<folder>`, `<file>`, `<game>`, `<bot>` and so on. */
async function valuesOf(target: Option | Argument, { game }: Place): Promise<Offer> {
  const words = await suggestedFor(target);
  if (words) return { words: named(words) };
  const name = target.name();
  const kind = target instanceof Option ? (/[<[](.*?)\.*[>\]]/.exec(target.flags)?.[1] ?? "") : name;
  if (name === "game") return { words: named([...listUserGames(".").keys(), ...BUILT_IN_GAMES]), paths: "files" };
  if (name === "protocol" || name === "option") return { words: await wordsOfGame(game, name) };
  if (/^bots?$/.test(kind)) {
    const fitting = listBots().filter((bot) => game === undefined || bot.game === null || bot.game === game);
    return { words: named(fitting.map((bot) => bot.name)), paths: "files" };
  }
  if (/folder/.test(kind)) return { words: [], paths: "folders" };
  return /file|path|command|arguments/.test(kind) ? { words: [], paths: "files" } : { words: [] };
}

/** `words` come after `sky`, and the last is the one being typed. The offer is not narrowed down to it. */
export async function complete(program: Command, words: readonly string[]): Promise<Offer> {
  const [before, current = ""] = [words.slice(0, -1), words.at(-1)];
  if (/^\d*[<>]/.test(current) || /^[\d&]*[<>]+$/.test(before.at(-1) ?? "")) return { words: [], paths: "files" };
  const place = follow(program, before);
  const { command, waiting, takesFlags } = place;
  if (waiting) return await valuesOf(waiting, place);
  const [flag] = joinedFlag(place, current) ?? [];
  if (flag) return { ...(await valuesOf(flag, place)), kept: `${flag.long}=` };
  const help = command.createHelp();
  const argument = nextArgument(place);
  if (!(takesFlags && current.startsWith("-"))) {
    if (argument) return await valuesOf(argument, place);
    const commands = help.visibleCommands(command);
    if (commands.length > 0) {
      return { words: commands.map((each) => ({ word: each.name(), description: each.description() })) };
    }
  }
  const flags = takesFlags ? help.visibleOptions(command) : [];
  return { words: flags.flatMap(({ long, description }) => (long ? { word: long, description } : [])) };
}
