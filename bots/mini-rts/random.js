// Gives each unit a random order. The game ignores those that it cannot carry out.
const STEPS = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, 0],
];
let seed = 1;
let units = [];

function randomBelow(bound) {
  seed = (seed * 48271) % 2147483647;
  return seed % bound;
}

function randomOrder({ id, x, y }) {
  const [dx, dy] = STEPS[randomBelow(STEPS.length)];
  return dx === 0 && dy === 0 ? `d${id}` : `m${id} ${Math.max(0, x + dx)} ${Math.max(0, y + dy)}`;
}

import("node:readline").then(({ createInterface }) => {
  createInterface({ input: process.stdin }).on("line", (line) => {
    const message = JSON.parse(line);
    if (message.call === "init_bot") {
      seed = (message.bot_seed % 2147483646) + 1;
      console.log("OK");
    } else if (message.call === "update_game_state") {
      units = message.state.game_stuff.players[message.bot_id].units;
    } else if (message.call === "get_move") {
      console.log(JSON.stringify({ turn: message.turn, move: units.map(randomOrder) }));
    }
  });
});
