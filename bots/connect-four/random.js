// Drops its disc in any open column.
let seed;

/** A small random number generator, since Math.random cannot be seeded. */
function pick(items) {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return items[Math.floor((seed / 2 ** 32) * items.length)];
}

function chooseMove({ board }) {
  return pick([0, 1, 2, 3, 4, 5, 6].filter((column) => board[0][column] === null));
}

async function main() {
  const { createInterface } = await import("node:readline");
  let view;
  for await (const line of createInterface({ input: process.stdin })) {
    const { call, turn, bot_seed, state } = JSON.parse(line);
    if (call === "init_bot") {
      seed = bot_seed;
      console.log("OK");
    } else if (call === "update_game_state") {
      view = state.game_stuff;
    } else if (call === "get_move") {
      console.log(JSON.stringify({ turn, move: chooseMove(view) }));
    }
  }
}

main();
