import { InputError } from "../base/errors.ts";
import type { Game } from "../game/game.ts";
import { GameRun } from "../game/game-run.ts";
import { createRandom, type Random } from "../game/random.ts";
import { guessedMove, offeredMove } from "../referee/guess-move.ts";
import { MAX_MOVES, type Repertoire } from "./repertoire.ts";

/** In the first half moves are collected. In the second only those that were never refused are played. */
const GAMES: number = 12;
const TURNS_A_GAME: number = 120;

/** Finds moves that a referee accepts whatever the position, by playing it in the sandbox. */
export async function findRefereeRepertoire(game: Game, options: unknown): Promise<Repertoire> {
  const { name, legalMovesKey: key, refereeProgram } = game;
  if (refereeProgram?.protocol !== "sky") {
    throw new InputError(
      `Sky cannot write a starter bot for ${name}. Its bots read and print the game's own lines of text, and a ` +
        `${refereeProgram?.protocol} referee does not say what those lines mean.\n` +
        "Start from a bot by the game's authors, or write one from its rules: it needs no code for Sky, but must " +
        "flush its output after each move. Then play it with: sky play GAME ./BOT ./BOT",
    );
  }
  const [accepted, refused] = [new Set<string>(), new Set<string>()];
  const safe = (): unknown[] => [...accepted].sort().flatMap((text) => (refused.has(text) ? [] : [JSON.parse(text)]));
  const example: Repertoire["example"] = {};
  let isGuessing = false;

  function choose(run: GameRun, seat: number, random: Random, known: unknown[]): unknown {
    example.view ??= run.view(seat);
    const move = known.length > 0 ? random.pick(known) : offeredMove(run, seat, random);
    isGuessing ||= move === undefined;
    return move ?? guessedMove(run, seat, random);
  }

  const players = Math.max(game.players.min, Math.min(2, game.players.max));
  for (let seed = 0; seed < (key === undefined ? GAMES : 1); seed++) {
    const run = await GameRun.open(game, options, players, seed, { sandbox: true });
    const random = createRandom(seed);
    try {
      while (!run.complete && run.turn < TURNS_A_GAME) {
        const moves: unknown[] = Array(players).fill(null);
        for (const seat of run.toMove) moves[seat] = choose(run, seat, random, seed < GAMES / 2 ? [] : safe());
        const refusals = await run.playRefereed(moves, []);
        for (const [seat, move] of moves.entries()) {
          if (move !== null)
            (refusals.some((each) => each.seat === seat) ? refused : accepted).add(JSON.stringify(move));
        }
        run.takeLogs();
      }
    } finally {
      await run.close();
    }
  }
  const moves = (safe().length > 0 ? safe() : [...accepted].map((text) => JSON.parse(text))).slice(0, MAX_MOVES);
  example.move = moves[0];
  if (key !== undefined) return { moves: { key }, example };
  const isSure = !isGuessing && safe().length > 0;
  const caveat = `The referee of ${name} does not list legal moves, so this bot's moves were guessed and may be refused.`;
  return { moves: (moves.length > 0 ? moves : [0]).map((move) => ({ move })), example, ...(!isSure && { caveat }) };
}
