// Games as the API shows them.
import type { Game } from "../game/game.ts";
import { GameRun } from "../game/game-run.ts";
import { createRandom } from "../game/random.ts";
import type { Scene } from "../game/scene.ts";
import { registrationOf } from "../game/sessions/session-view.ts";
import { readyOptions } from "../game/set-up.ts";
import { protocolNames } from "../match/games/protocols.ts";
import type { GameDetails, GameEntry } from "./api.ts";
import type { Arena } from "./arena.ts";
import type { ArenaGame } from "./config/config.ts";
import { downloadsOf } from "./downloads.ts";

const PREVIEW_TURNS: number = 16;

const previews: WeakMap<Game, Promise<Scene | null>> = new WeakMap();

/** A few random turns. They are played under the default options, since the contest's may hold a secret map. */
async function drawPreview({ game, seats, settings }: ArenaGame): Promise<Scene | null> {
  try {
    const run = await GameRun.open(game, readyOptions(game, {}), seats, "preview", settings);
    // For a referee's game, the starting position is enough.
    await run.close();
    const random = createRandom("preview");
    while (run.turn < PREVIEW_TURNS && !run.complete && game.randomMove && !run.referee) {
      const moveOf = (_: unknown, seat: number): unknown => {
        if (!run.toMove.includes(seat)) return null;
        const judgement = run.judge(seat, run.randomMove(seat, random));
        return judgement.accepted ? judgement.move : null;
      };
      run.play(Array.from({ length: seats }, moveOf));
    }
    return run.draw() ?? null;
  } catch {
    // A game need not be playable under its defaults.
    return null;
  }
}

export function describeGame({ contest, tables }: Arena, { name, game, seats }: ArenaGame): GameEntry {
  const { store } = contest;
  return {
    ...registrationOf(game),
    description: game.description ?? "",
    seats,
    frozen: contest.isFrozen(name),
    sessions: tables.offers(name),
    tables: game.refereeProgram === undefined,
    controls: (game.drawSeat ?? game.refereeProgram) !== undefined,
    protocols: protocolNames(game),
    bots: store.bots.healthy(name).length,
    matches: store.matches.played(name),
  };
}

export async function describeGameDetails(arena: Arena, shown: ArenaGame): Promise<GameDetails> {
  const { name, game, rules, options, settings } = shown;
  if (!previews.has(game)) previews.set(game, drawPreview(shown));
  const downloads = (await downloadsOf(arena.contest, shown)).map(({ text: _text, ...download }, index) => ({
    ...download,
    url: `/api/games/${encodeURIComponent(name)}/downloads/${index}/${encodeURIComponent(download.name)}`,
  }));
  return {
    ...describeGame(arena, shown),
    rules,
    options: game.viewOptions ? game.viewOptions(options) : options,
    timeouts: settings.timeouts,
    memory: settings.limits.memory,
    preview: await previews.get(game),
    downloads,
  };
}
