import { describe, expect, test } from "vitest";
import { BOT_LANGUAGES } from "./generate.ts";
import { parseInterface } from "./parse.ts";
import { ACT, AUCTION, BID, buildBot, encodeCalls, GREET, hex } from "./testing/index.ts";

const model = parseInterface(`${AUCTION}
function judge = (order: Order) -> i32;
function wrong = (how: u8) -> [Order; 1];
function copy = (text: str) -> str;`);

/** Written as for the original site, and noisy in every way that its language has. */
const AGENTS = {
  python: `from game_types import *
import os, sys
print("loading", repr(sys.stdin.read()))
def greet(who, coins, n):
    global purse
    purse = coins
    os.write(1, b"raw\\n")
    print(who, coins, n)
def act(mood: Mood, seen: List[Spot], odds):
    assert mood is Mood.Bold and mood.value == 1 and odds == [0.5, -2.0] and seen[0] == Spot(x=1, y=2)
    seen[0].x = 5
    return Order(Order.Bid(seen[1], purse - 200))
def judge(order):
    assert order.data.VARIANT_ID == isinstance(order.data, Order.Bid)
    return order.data.amount * order.data.at.x if isinstance(order.data, Order.Bid) else 7
def wrong(how):
    return [(), [Order(Order.Bid(Spot(0, 128), 1))], [Order.Wait()], None][how]
def copy(text): return text
`,
  cpp: `#include "game_types.h"
#include <cassert>
#include <cstdio>
#include <iostream>
using namespace std;
bool operator==(const Spot& a, const Spot& b) { return a.x == b.x && a.y == b.y; }
int noisy = printf("loading%s\\n", getchar() == EOF ? "" : " stole a byte");
int input, output, dup[4], calls, reply, serve;
Coins purse;
void greet(string& name, Coins& coins, uint8_t rounds) {
    purse = coins;
    puts("raw");
    ios::sync_with_stdio(false);
    cout << name << " " << coins << " " << int(rounds) << "\\n";
}
Order act(Mood& mood, vector<Spot>& seen, array<float,2>& odds) {
    assert(mood == Mood::Bold && odds[0] == 0.5 && odds[1] == -2 && (seen[0] == Spot{1, 2}));
    assert(Order::Wait().variant_id == 0);
    return Order{}.Bid(seen[1], purse - 200);
}
int32_t judge(Order& order) {
    switch (order.variant_id) {
        case Order::EnumMembers::Bid::VARIANT_ID: return order.inner.Bid_val.amount * order.inner.Bid_val.at.x;
        default: return 7;
    }
}
array<Order,1> wrong(uint8_t) { return {Order{9}}; }
string copy(string& text) { return text; }
`,
  typescript: `import assert from "node:assert";
import { writeSync } from "node:fs";
import { stdout } from "node:process";
import { Coins, Mood, Order, Spot } from "./game_types";
stdout.write("loading\\n");
let purse: Coins;
export function greet(name: string, coins: Coins, rounds: number) {
  purse = coins;
  writeSync(1, "raw\\n");
  console.log(name, coins, rounds);
}
export async function act(mood: Mood, seen: Spot[], odds: number[]): Promise<Order> {
  assert.deepStrictEqual([mood, seen[0], odds], ["Bold", { x: 1, y: 2 }, [0.5, -2]]);
  await new Promise((resolve) => setTimeout(resolve, 1));
  return { kind: "Bid", data: { at: seen[1], amount: purse - 200 } };
}
export const judge = (order: Order) => (order.kind === "Bid" ? order.data.amount * order.data.at.x : 7);
export const wrong = (how: number) =>
  [[], [{ kind: "Bid", data: { at: { x: 0, y: 128 }, amount: 1 } }], [{ kind: "wait" }], undefined][how];
export const copy = (text: string) => text;
`,
};

const COMPLAINTS = {
  python: [
    "wrong() is (), but must be a list of 1, not of 0.",
    "wrong()[0].data.at.y is 128, but must be an int that fits i8.",
    "wrong()[0] is Order.Wait(), but must be a variant in its wrapper, such as Order(Order.Wait(...)).",
    "wrong() is None, but must be a list.",
  ],
  cpp: ["The bot returned an invalid enum value."],
  typescript: [
    "wrong() is [], but must be an array of 1, not of 0.",
    "wrong()[0].data.at.y is 128, but must be a whole number that fits i8.",
    "wrong()[0].kind is 'wait', but must be one of [ 'Wait', 'Bid' ].",
    "wrong() is undefined, but must be an array.",
  ],
};

describe.each(Object.keys(BOT_LANGUAGES))("%s", (language) => {
  test("an agent speaks the original's wire, and ends with its cause when it cannot", async () => {
    const { run } = await buildBot(model, language, AGENTS[language]);
    const played = await run(Buffer.concat([GREET, ACT, hex("02"), BID, hex("02 00"), ACT]));
    expect(played.replies).toEqual(Buffer.concat([BID, hex("d4feffff 07000000"), BID]));
    expect(played.log).toMatch(/^loading( '')?\nraw\nZé 500 10\n$/);
    expect(played.exitCode).toBe(0);

    const announced = await run(Buffer.concat([hex("01000000"), GREET, ACT]), { SKY_SAY_READY: "1" });
    expect(announced.replies).toEqual(Buffer.concat([hex("06"), BID]));
    expect((await run(hex(""), { SKY_SAY_READY: "1" })).log).toContain("needs transport: stdio");

    const long = encodeCalls(model, [[4, ["é".repeat(300_000)]]]);
    expect((await run(long)).replies.equals(long.subarray(1))).toBe(true);

    const endings = [
      [GREET.subarray(0, 6), "The input ended inside a call."],
      [hex("05"), "The interface has no function"],
      ...COMPLAINTS[language].map((complaint, how) => [Buffer.of(3, how), complaint]),
    ];
    for (const [input, cause] of endings) {
      expect(await run(input)).toEqual({ replies: hex(""), log: expect.stringContaining(cause), exitCode: 1 });
    }
  });
});

test.each([
  ["python", "", "The bot must define the function greet."],
  ["typescript", "function greet() {}", "The bot must export the function greet."],
])("a missing %s function is named", async (language, source, cause) => {
  expect((await (await buildBot(model, language, source)).run(GREET)).log).toContain(cause);
});

test.each(["python", "typescript"])("a %s skeleton runs with no types of its own", async (language) => {
  const bare = parseInterface("function count = () -> u16;");
  const bot = await buildBot(bare, language, BOT_LANGUAGES[language].skeleton(bare));
  expect((await bot.run(hex("00"))).replies).toEqual(hex("0000"));
});

test("a name gets _ only in a language that cannot have it, and never another's", () => {
  const awkward = parseInterface(
    "type Trip = struct { from: u8, class: u8, class_: u8, new: u8 }; function pass = ();",
  );
  const { python, cpp, typescript } = BOT_LANGUAGES;
  expect(python.support(awkward)["game_types.py"].match(/\w+(?=: int)/g)).toEqual([
    "from_",
    "class__",
    "class_",
    "new",
  ]);
  expect(cpp.support(awkward)["game_types.h"].match(/\w+(?=;)/g)).toEqual(["from", "class__", "class_", "new_"]);
  expect(typescript.support(awkward)["game_types.ts"].match(/\w+(?=: number)/g)).toEqual([
    "from",
    "class",
    "class_",
    "new",
  ]);
  expect([python, cpp].map(({ skeleton }) => skeleton(awkward).match(/\w+(?=\()/)[0])).toEqual(["pass_", "pass"]);
});
