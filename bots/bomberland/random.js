#!/usr/bin/env node
// Every unit walks at random, and now and then drops a bomb.
const { createInterface } = process.getBuiltinModule("node:readline");

const DIRECTIONS = ["up", "down", "left", "right"];
let seed = 1;
let game;

/** A whole number below `bound`. The same `bot_seed` gives the same game. */
function random(bound) {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return Math.floor((seed / 2 ** 32) * bound);
}

function chooseActions() {
  const living = game.agents[game.connection.agent_id].unit_ids.filter((id) => game.unit_state[id].hp > 0);
  return living.map((unit_id) =>
    random(40) === 0 ? { type: "bomb", unit_id } : { type: "move", move: DIRECTIONS[random(4)], unit_id },
  );
}

createInterface({ input: process.stdin }).on("line", (line) => {
  const message = JSON.parse(line);
  if (message.call === "init_bot") {
    seed = message.bot_seed;
    console.log("OK");
  } else if (message.call === "update_game_state") game = message.state.game_stuff;
  else if (message.call === "get_move") console.log(JSON.stringify({ turn: message.turn, move: chooseActions() }));
});
