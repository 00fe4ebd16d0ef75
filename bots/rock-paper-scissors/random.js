// Shows any hand.
let seed;

/** A small random number generator, since Math.random cannot be seeded. */
function pick(items) {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return items[Math.floor((seed / 2 ** 32) * items.length)];
}

async function main() {
  const { createInterface } = await import("node:readline");
  for await (const line of createInterface({ input: process.stdin })) {
    const { call, turn, bot_seed } = JSON.parse(line);
    if (call === "init_bot") {
      seed = bot_seed;
      console.log("OK");
    } else if (call === "get_move") {
      console.log(JSON.stringify({ turn, move: pick(["rock", "paper", "scissors"]) }));
    }
  }
}

main();
