import { afterEach, beforeEach, expect, test, vi } from "vitest";
import connectFour from "../../../games/connect-four/index.ts";
import rockPaperScissors from "../../../games/rock-paper-scissors/index.ts";
import snake from "../../../games/snake/index.ts";
import { createRandom, deriveSeed } from "../random.ts";
import { coinFlip } from "../testing/coin-flip.ts";
import { Sessions } from "./sessions.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function open(game, users: string, options?, settings = {}) {
  const sessions = new Sessions(settings);
  sessions.register(game);
  const id = sessions.create(users[0], game.name, options);
  for (const user of users.slice(1)) sessions.join(id, user);
  return { sessions, id };
}

function codeOf(call) {
  try {
    call();
    return "ok";
  } catch (error) {
    return error.code ?? error.message;
  }
}

test("a coin flip of two rounds, heads then tails", () => {
  const seed = [...Array(50).keys()].find((seed) => {
    const random = createRandom(deriveSeed(seed, "game"));
    return random.int(2) === 0 && random.int(2) === 1;
  });
  const { sessions, id } = open(coinFlip, "AB", { max_turns: 2 }, { newSeed: () => seed });
  const after = (call) => {
    const code = codeOf(call);
    const { turn_number, state, players_turn } = sessions.state(id, "A");
    return [code, turn_number, state.public.turn_number, players_turn.join("")];
  };
  expect(after(() => sessions.start(id, "A"))).toEqual(["ok", 1, 1, "AB"]);
  expect(after(() => sessions.turn(id, "A", "heads"))).toEqual(["ok", 2, 1, "B"]);
  expect(after(() => sessions.turn(id, "A", "heads"))).toEqual(["bad_turn_order", 2, 1, "B"]);
  expect(after(() => sessions.turn(id, "B", "edge"))).toEqual(["invalid_turn", 2, 1, "B"]);
  expect(after(() => sessions.turn(id, "B", "tails"))).toEqual(["ok", 3, 2, "AB"]);
  expect(after(() => sessions.leave(id, "B"))).toEqual(["game_already_started", 3, 2, "AB"]);
  expect(after(() => sessions.turn(id, "B", "tails"))).toEqual(["ok", 4, 2, "A"]);
  expect(after(() => sessions.turn(id, "A", "tails"))).toEqual(["ok", 4, 3, ""]);
  expect(sessions.info(id)).toMatchObject({ status: "complete", winners: ["A"], losers: ["B"] });
  expect(sessions.state(id, "B").state).toEqual({
    private: null,
    public: { max_turns: 2, turn_number: 3 },
    players: { B: { wins: 1, losses: 1 } },
  });
});

test("each call makes its checks in order", () => {
  const { sessions, id } = open(rockPaperScissors, "A", { rounds: 1 });
  // biome-ignore format: a table
  const script = [
    ["join A", "user_already_joined"], ["start B", "user_not_in_game"], ["start A", "min_users_not_met"],
    ["turn A", "bad_turn_order"], ["turn B", "user_not_in_game"], ["state B", "user_not_in_game"],
    ["leave B", "user_not_in_game"], ["join B", "ok"], ["join B", "user_already_joined"], ["join C", "max_users_reached"],
    ["start B", "ok"], ["join A", "user_already_joined"], ["join C", "game_already_started"],
    ["start C", "user_not_in_game"], ["start A", "game_already_started"], ["turn A", "ok"], ["turn B", "ok"],
    ["turn A", "bad_turn_order"], ["leave C", "user_not_in_game"], ["leave A", "game_already_started"],
    ["start A", "game_already_started"],
  ];
  for (const [line, code] of script) {
    const [call, user] = line.split(" ");
    expect(codeOf(() => sessions[call]("other", user, "rock"))).toBe("game_session_not_found");
    expect([line, codeOf(() => sessions[call](id, user, "rock"))]).toEqual([line, code]);
  }
  expect(sessions.info(id)).toMatchObject({ winners: ["A", "B"], losers: [] });
});

test("refuses wrong games and options, files, and too many sessions", () => {
  const { sessions } = open(coinFlip, "A", {}, { maxSessions: 2 });
  sessions.register({ ...coinFlip, name: "reader", loadOptions: (_options, readFile) => readFile("map.txt") });
  expect(codeOf(() => sessions.create("A", "Dice"))).toBe("invalid_game_name");
  expect(codeOf(() => sessions.create("A", "Coin Flip", { max_turns: 0 }))).toBe("invalid_options");
  expect(codeOf(() => sessions.create("A", "Coin Flip", { turns: 1 }))).toBe("invalid_options");
  expect(() => sessions.create("A", "reader")).toThrow(/cannot refer to a file/);
  expect(codeOf(() => sessions.create("A", "Coin Flip"))).toBe("ok");
  expect(codeOf(() => sessions.create("A", "Coin Flip"))).toBe("too_many_sessions");
  expect(codeOf(() => sessions.register(coinFlip))).toBe("game_already_registered");
  sessions.unregister("reader");
  expect(codeOf(() => sessions.game("reader"))).toBe("game_not_found");
  expect(sessions.games()).toEqual([{ name: "Coin Flip", min_players: 1, max_players: 2 }]);
});

test("leaving before the start frees the seat, and the last to go completes the session", () => {
  const { sessions, id } = open(coinFlip, "AB");
  sessions.leave(id, "A");
  expect(sessions.state(id, "B")).toMatchObject({ status: "initialized", seat: 0, players: ["B"], turn_number: 0 });
  sessions.leave(id, "B");
  expect(sessions.info(id)).toMatchObject({ status: "complete", players: [], winners: [], losers: [] });
});

test("a game is set up for those who start it, and plays on after a leave", () => {
  const { sessions, id } = open(snake, "ABCD");
  sessions.leave(id, "B");
  sessions.start(id, "D");
  expect(sessions.state(id, "D").game_stuff).toMatchObject({ snake_id: 3, head: { row: 23, col: 4 } });
  sessions.turn(id, "A", "down");
  sessions.turn(id, "D", "right");
  sessions.leave(id, "C");
  expect(sessions.state(id, "A")).toMatchObject({ turn_number: 3, players_turn: ["A", "D"], scores: [5, 0, 5] });
  expect(sessions.scene(id, "A").controls).toHaveLength(4);
});

test("a join that the options have no room for changes nothing", () => {
  const { sessions, id } = open(snake, "AB", { snakes: [[[0, 0]], [[5, 5]]] });
  expect(codeOf(() => sessions.join(id, "C"))).toBe("invalid_options");
  expect(sessions.info(id).players).toEqual(["A", "B"]);
});

test("whoever leaves loses", () => {
  const { sessions, id } = open(connectFour, "AB");
  sessions.start(id, "A");
  sessions.leave(id, "A");
  expect(sessions.state(id, "B")).toMatchObject({ status: "complete", players: ["B"], winners: ["B"], losers: ["A"] });
});

test("an idle session is freed, a complete one after 5 s, and each is finished once", () => {
  const [finish, onChange] = [vi.fn(), vi.fn()];
  const { sessions, id } = open({ ...coinFlip, finish }, "A", {}, { idleSeconds: 60, onChange });
  const done = sessions.create("B", "Coin Flip");
  sessions.leave(done, "B");
  const leftAfter = (milliseconds) => vi.advanceTimersByTime(milliseconds) && sessions.list().map(({ id }) => id);
  expect([leftAfter(4999), leftAfter(1)]).toEqual([[id, done], [id]]);
  sessions.start(id, "A");
  expect([leftAfter(59_999), leftAfter(1)]).toEqual([[id], []]);
  sessions.close();
  expect(finish).toHaveBeenCalledTimes(2);
  const changes = onChange.mock.calls.filter(([which]) => which === id).map(([, change]) => change);
  expect(changes).toEqual(["changed", "changed", "freed"]);
});

test.each([
  [() => null.x, /failed in turn\(\) on turn 1/],
  [(state) => ({ status: "await_turn", state, scores: [0], next: [] }), /without asking any seat/],
])("a game that fails ends its session with no result", (turn, message) => {
  const { sessions, id } = open({ ...coinFlip, turn }, "A");
  sessions.start(id, "A");
  expect(() => sessions.turn(id, "A", "heads")).toThrow(message);
  expect(sessions.info(id)).toMatchObject({ status: "complete", winners: [], players_turn: [] });
  vi.advanceTimersByTime(5000);
  expect(sessions.list()).toEqual([]);
});
