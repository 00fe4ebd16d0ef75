import * as z from "zod";
import { InputError } from "../base/errors.ts";
import { isRecord } from "../base/json.ts";
import { foldSpelling } from "../base/text.ts";
import type { Game } from "../game/game.ts";
import { type Referee, type RefereeEnvironment, type RefereeProtocol, shownBy } from "../game/referee.ts";
import type { GameDefaults } from "../game/settings.ts";
import type { RefereeDescription } from "./description.ts";
import { lineProtocol } from "./line-bots.ts";
import { BrutaltesterReferee } from "./protocols/brutaltester.ts";
import { CodinGameReferee } from "./protocols/codingame.ts";
import { SkyReferee } from "./protocols/sky.ts";
import { RefereeProcess } from "./referee-process.ts";

/** JSON has no infinite numbers, so they too would reach the referee as null. */
const anyMove: z.ZodType = z
  .unknown()
  .refine((move) => move !== null && move !== undefined && move !== Infinity && move !== -Infinity, {
    error: "null cannot be a move, because it tells the referee that a seat made no move",
  });

/** A referee may pass a bot's words on to its rival, where Sky would take these for the referee's own commands. */
const brutaltesterMove: z.ZodType = z.string().refine((move) => !/^[ \t]*###|###(Input|Output|End)/m.test(move), {
  error: "only the referee may write ### commands",
});

type Options = Record<string, unknown>;

const MOVES: Record<RefereeProtocol, z.ZodType> = {
  sky: anyMove,
  codingame: z.string(),
  brutaltester: brutaltesterMove,
};

async function launch(description: RefereeDescription, surroundings: RefereeEnvironment): Promise<Referee> {
  const { name, protocol, sendSeed = false } = description;
  const process = await RefereeProcess.launch(description, surroundings);
  if (protocol === "codingame") return new CodinGameReferee(process, name);
  return protocol === "brutaltester" ? new BrutaltesterReferee(process, name, sendSeed) : new SkyReferee(process, name);
}

/** A game of plain lines has its own price for a fault, and a CodinGame game its own time limits. */
function defaultsOf({ protocol, defaults }: RefereeDescription): GameDefaults | undefined {
  if (protocol === "sky") return defaults;
  const penalties = { "invalid-move": 0, "no-move": 0, ...defaults?.penalties };
  return { ...defaults, penalties, refereeSetsTimes: protocol === "codingame" };
}

/** As for a module's options, a key may differ from that in game.yaml in letter case, `_` and `-`. */
function mergeOptions(usual: Options, chosen: Options, context: z.RefinementCtx): Options {
  const known = new Map(Object.keys(usual).map((key) => [foldSpelling(key), key]));
  const respelled = new Map<string, unknown>();
  for (const [key, value] of Object.entries(chosen)) {
    const meant = Object.hasOwn(usual, key) ? key : (known.get(foldSpelling(key)) ?? key);
    if (respelled.has(meant)) context.addIssue({ code: "custom", path: [key], message: "this key is given twice" });
    respelled.set(meant, value);
  }
  return { ...usual, ...Object.fromEntries(respelled) };
}

function legalMovesIn(view: unknown, key: string): unknown[] {
  const moves = isRecord(view) ? view[key] : undefined;
  if (Array.isArray(moves) && moves.length > 0) return moves;
  throw new Error(
    `its game.yaml has \`legal-moves: ${key}\`, but the view of a seat that is to move has no moves under that key`,
  );
}

/** A referee as a `Game`. `GameRun.open` takes its steps from the program, and the callbacks here only look at them. */
export function refereeGame(description: RefereeDescription): Game {
  const { name, protocol, players, legalMovesKey, sendSeed = false } = description;
  function needsProgram(): never {
    throw new InputError(
      `${name} runs as a referee program, so it can be played only in a match, a tournament or the arena.`,
    );
  }
  return {
    name,
    description: description.description,
    players: { min: players.min, max: players.max ?? Infinity },
    options: z
      .record(z.string(), z.unknown())
      .transform((chosen, context) => mergeOptions(description.options, chosen, context)),
    move: MOVES[protocol],
    defaults: defaultsOf(description),
    hiddenScores: description.hiddenScores,
    refereeProgram: {
      protocol,
      isSeeded: protocol !== "brutaltester" || sendSeed,
      launch: (surroundings) => launch(description, surroundings),
    },
    initialize: needsProgram,
    start: needsProgram,
    turn: needsProgram,
    view: (state, seat) => (state.players.length > 0 ? state.players[seat] : state.public),
    spectate: (state) => shownBy(state).spectate,
    ...(legalMovesKey !== undefined && {
      legalMovesKey,
      randomMove: (view, _seat, { random }) => random.pick(legalMovesIn(view, legalMovesKey)),
    }),
    ...(protocol !== "sky" && { protocols: { [protocol]: async () => lineProtocol } }),
  };
}
