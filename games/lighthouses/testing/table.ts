import { GameRun } from "../../../src/game/game-run.ts";
import { readyOptions } from "../../../src/game/set-up.ts";
import game from "../index.ts";

export const begin = (options: object, players = 1, seed = 1) =>
  new GameRun(game, readyOptions(game, options), players, seed);

export type Run = ReturnType<typeof begin>;

/** Plays the next turn as a match does, and returns the reason if the command is refused. */
export function send(run: Run, command: unknown) {
  const seat = run.turn % run.players;
  const judgement = command === null ? undefined : run.judge(seat, command);
  run.play(
    Array.from({ length: run.players }, (_, each) => (each === seat && judgement?.accepted ? judgement.move : null)),
  );
  return judgement?.accepted === false ? judgement.why : undefined;
}

export const updateOf = (run: Run, seat: number) => ({
  turn: run.turn + 1,
  view: run.view(seat),
  state: run.step.state,
  scores: run.step.scores,
  statuses: [],
  logs: null,
});

/** A map of `rows` with water around them. */
export function mapOf(...rows: string[]) {
  const shore = "#".repeat([...rows[0]].length + 2);
  return [shore, ...rows.map((row) => `#${row}#`), shore, ""].join("\n");
}
