import { prepareBot } from "../../bot/build/prepare.ts";
import type { BotSpec } from "../../bot/spec.ts";
import { CallClock } from "../../bot/supervise/clock.ts";
import { retellSky, skyProtocol } from "../../bot/supervise/sky-protocol.ts";
import { startProgram } from "../../bot/supervise/start-program.ts";
import { GameRun } from "../../game/game-run.ts";
import { type TrialSeating, type TrialSetUp, trialSeed } from "./trial-game.ts";

/** Sends a first turn and closes the bot's input, which makes most runtimes flush their buffered output. */
export async function holdsOutputBack(
  spec: BotSpec,
  setUp: TrialSetUp,
  seating: TrialSeating,
  call: "init" | "move",
): Promise<boolean> {
  const { settings } = setUp;
  const { game, seat, players } = seating;
  const run = await GameRun.open(game, setUp.options, players, trialSeed(seat), {
    ...setUp,
    sandbox: settings.sandbox,
  });
  // Its first step is all that is needed.
  await run.close();
  const prepared = await prepareBot(spec, settings, skyProtocol, setUp.hidden);
  if ("failure" in prepared) return false;
  const info = {
    seat,
    names: Array.from({ length: run.players }, () => spec.name),
    options: run.options,
    params: spec.params,
  };
  const journal = { turn: 0, add: () => {} };
  let output = "";
  const { program, ended } = await startProgram(
    { spec, runnable: prepared.runnable, protocol: skyProtocol, info, settings, hidden: setUp.hidden ?? [], journal },
    {
      onData(bytes): void {
        if (output.length < 65_536) output += bytes;
      },
    },
  );
  const conversation = retellSky((data) => program.send(data), info);
  const statuses = info.names.map(() => "playing" as const);
  const update = {
    turn: 1,
    view: run.view(seat),
    state: run.step.state,
    scores: run.step.scores,
    statuses,
    logs: null,
  };
  conversation.initBot({ ...update, game: run.game.name, options: run.viewOptions(), botSeed: 1, timeout: 1 });
  conversation.getMove(update, settings.timeouts.move);
  program.closeInput();
  const clock = new CallClock(program, () => program.kill());
  // A bot that is only slow must not be mistaken for one that does not flush.
  clock.start("fair", call === "init" ? settings.timeouts.init : settings.timeouts.move + 0.1, true);
  await ended;
  clock.close();
  return (call === "init" ? /\bok\b|👍/i : /"turn"/).test(output);
}
