/**
 * A Python bot. `move` runs for each `get_move`, with `turn`, `message`, `state` and `answer(move, turn)` at hand.
 * `start` runs before it reads anything, and `other` for every message.
 */
export function pythonBot(move = 'answer("rock")', { start = "pass", other = "pass" } = {}) {
  const indent = (code: string, depth: number) => code.replace(/^\n/, "").replaceAll("\n", `\n${"    ".repeat(depth)}`);
  return `import json, os, sys, time
def answer(move, to=None):
    print(json.dumps({"turn": to or turn, "move": move}), flush=True)
def compute(seconds):
    end = time.thread_time() + seconds
    while time.thread_time() < end: pass
${indent(start, 0)}
for line in sys.stdin:
    message = json.loads(line)
    ${indent(other, 1)}
    if message["call"] == "init_bot":
        print("OK", flush=True)
    elif message["call"] == "update_game_state":
        state = message["state"]
    elif message["call"] == "get_move":
        turn = message["turn"]
        ${indent(move, 2)}
`;
}

/** A Python bot that copies every message to its log. */
export const echoingBot = (move?: string) => pythonBot(move, { other: "sys.stderr.write(line); sys.stderr.flush()" });

/** The messages that an `echoingBot` got. */
export const messagesIn = (log: string) =>
  [...log.matchAll(/^turn \d+ \[stderr\] (\{.*\})$/gm)].map(([, message]) => JSON.parse(message));

/** A game's module. `fields` are added to, or replace, those of one in which each move is a number added to the score. */
export const gameModule = (fields = "") => `import { defineGame, InvalidOptions, z } from "sky-arena";
const all = (players) => Array.from({ length: players }, (_, seat) => seat);
const base = {
  name: "sums",
  players: { min: 1, max: 4 },
  options: z.strictObject({ turns: z.int().min(1).default(3) }),
  move: z.number(),
  initialize: (_options, { players }) => ({ private: { secret: "the-secret" }, public: { sums: all(players).fill(0) }, players: [] }),
  start: (state, { players }) => ({ status: "await_turn", state, scores: [...state.public.sums], next: all(players) }),
  turn(state, moves, { turn, options, players }) {
    state.public.sums = state.public.sums.map((sum, seat) => sum + (moves[seat] ?? 0));
    const step = { state, scores: state.public.sums };
    return turn < options.turns ? { ...step, status: "await_turn", next: all(players) } : { ...step, status: "complete" };
  },
};
export default defineGame({ ...base, ${fields} });
`;
