// JavaScript, so that Node runs the test as it is; `.mjs`, so that it needs no package.json.

import type { Repertoire } from "../repertoire.ts";

export const RACE_MOVES: Repertoire = {
  moves: [{ move: 1 }, { move: 2 }, { move: 3 }],
  example: { view: { positions: [3, 1] }, move: 2 },
};

const TYPES: string = `
type Options = { length: number; max_turns: number };
type Track = { positions: number[] };
type State = GameState<null, Track, never>;
`;

export function gameRules(name: string, isTyped: boolean): string {
  const typed = (text: string): string => (isTyped ? text : "");
  return `// A race. Each turn every runner picks a stride of 1 to 3, and those who pick the same one stay where they are.
// Replace these rules with your own. Sky's docs/writing-a-game.md describes every field.
import { defineGame, z } from "sky-arena/game";
${typed('import type { GameState, Scene, Step, ViewContext } from "sky-arena/game";\n')}
const STRIDES = [1, 2, 3];
${typed(TYPES)}
export default defineGame${typed("<Options, State, number, Track>")}({
  name: "${name}",
  description: "Pick a stride that nobody else picks",
  players: { min: 2, max: 4 },
  // What a match file may set under \`options:\`.
  options: z.strictObject({
    length: z.int().min(1).max(100).default(20).describe("How far it is to the finish."),
    max_turns: z.int().min(1).default(50).describe("The turn limit."),
  }),
  // What a bot may send. Sky refuses anything else, and tells the bot why.
  move: z.literal(STRIDES),

  // Every bot sees \`public\`, each sees its own entry of \`players\`, and none sees \`private\`.
  initialize: (_options, { players }) => ({
    private: null,
    public: { positions: Array(players).fill(0) },
    players: [],
  }),

  start: (state, context) => step(state, context),

  // \`moves\` is indexed by seat, with null for a bot that made none. For randomness use context.random, never Math.random.
  turn(state, moves, context) {
    state.public.positions = state.public.positions.map((position, seat) => {
      const stride = moves[seat] ?? 0;
      const alone = moves.filter((other) => other === stride).length === 1;
      return alone ? position + stride : position;
    });
    return step(state, context);
  },

  // The same scene is shown in the terminal and in the browser.
  draw,

  // The same scene for a human player, with a button for each move.
  drawSeat: (view, _seat, context) => ({
    ...draw(view, context),
    controls: STRIDES.map((stride) => ({ label: \`Stride \${stride}\`, key: \`\${stride}\`, move: stride })),
  }),
});

/** Returns the scores, and says who moves next or that the game is over. */
function step(state${typed(": State")}, { options, turn }${typed(": ViewContext<Options>")})${typed(": Step<State>")} {
  const scores = [...state.public.positions];
  const isOver = turn >= options.max_turns || scores.some((position) => position >= options.length);
  if (isOver) return { status: "complete", state, scores };
  return { status: "await_turn", state, scores, next: [...scores.keys()] };
}

function draw({ positions }${typed(": Track")}, { options }${typed(": ViewContext<Options>")})${typed(": Scene")} {
  return {
    width: options.length + 1,
    height: positions.length,
    tiles: {
      rows: positions.map(() => \`\${".".repeat(options.length)}|\`),
      legend: { ".": { color: "sand", glyph: "." }, "|": { color: "green", glyph: "|" } },
    },
    shapes: positions.map((position, seat) => ({
      kind: "circle",
      x: Math.min(position, options.length),
      y: seat,
      color: seat,
    })),
  };
}
`;
}

export const gameReadme = (name: string): string => `# ${name}

A race for 2 to 4 runners. Each turn every runner picks a stride of 1, 2 or 3. Runners who pick the same stride stay
where they are, and the others advance by their own stride. The race ends when a runner reaches the line, and the runner who is furthest ahead wins.

## What a bot sees and sends

A bot's view contains each runner's position, by seat: \`{"positions": [3, 1]}\`. Its move is a stride: \`2\`.

## Options

| option | default | meaning |
|---|---|---|
| \`length\` | 20 | How far away the line is |
| \`max_turns\` | 50 | The race ends after this many turns |
`;

export const gameTest = (name: string): string => `// Run it with: node --test games/${name}/rules.test.mjs
// First run this once, so that Node can import Sky here: sky link
import assert from "node:assert/strict";
import { test } from "node:test";
import { fuzzGame, playMoves } from "sky-arena/game";
import game from "./index.mjs";

test("runners who pick the same stride stay", () => {
  // A list for each turn, with a move for each seat.
  const { scores } = playMoves(game, [[3, 3], [3, 1], [null, 2]]);
  assert.deepEqual(scores, [3, 3]);
});

test("the first to the line wins", () => {
  const { ranks } = playMoves(game, [[1, 3]], { options: { length: 3 } });
  assert.deepEqual(ranks, [2, 1]);
});

test("random games end, never crash, and depend only on the seed", () => {
  fuzzGame(game);
});
`;
