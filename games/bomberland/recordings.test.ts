import { isDeepStrictEqual } from "node:util";
import { describe, expect, it } from "vitest";
import { GameRun, parseOptions } from "../../src/game/game-run.ts";
import { evaluate } from "./forward-model.ts";
import game from "./index.ts";
import { winningAgent } from "./play.ts";
import { makeStatePacket } from "./rules/world.ts";
import { applyTick } from "./testing/mirror.ts";
import { loadRecording, recordings, scriptedRandom } from "./testing/recordings.ts";

// `expect` alone is too slow for 10,000 ticks.
function expectSame(actual, expected, tick) {
  if (!isDeepStrictEqual(actual, expected)) expect(actual, `tick ${tick}`).toStrictEqual(expected);
}

describe.skipIf(recordings.length === 0)("recorded games", () => {
  it("are all there", () => expect(recordings).toHaveLength(20));

  it.each(recordings)("$file replays from its seeds, and through the forward model", (entry) => {
    const { initial_state, ticks } = loadRecording(entry);
    const flags = Object.entries(entry.env).map(([name, value]) => [name.toLowerCase(), Number(value)]);
    const options = parseOptions(game, { rules: entry.rules, ...Object.fromEntries(flags) });
    const run = new GameRun(game, options, 2, 0);
    const { world } = run.step.state.public;
    const expected = { ...initial_state, game_id: world.gameId };
    expect(makeStatePacket(world)).toStrictEqual(expected);

    for (const recorded of ticks) {
      const { tick, events, actions } = recorded;
      expect(run.complete).toBe(false);
      const foreseen = evaluate(expected, actions, options, () => scriptedRandom(world.width, recorded));
      for (const action of actions) run.order(action);
      run.play([null, null]);
      if (recorded.entities)
        Object.assign(expected, { tick, entities: recorded.entities, unit_state: recorded.unit_state });
      else applyTick(expected, recorded);

      expectSame(run.step.state.public.events, events, tick);
      expectSame(makeStatePacket(world), expected, tick);
      expectSame(foreseen, { next_state: expected, is_complete: run.complete, tick_result: { tick, events } }, tick);
    }
    expect([run.turn, run.complete, winningAgent(run.step)]).toEqual([entry.last_tick, true, entry.winning_agent_id]);
  });
});
