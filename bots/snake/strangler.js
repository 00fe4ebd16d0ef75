// Plays for territory: it picks the move that lets it reach the most cells and food first, whatever the nearest
// rival does. It remembers the order of every body, so it knows when each cell will be free again.
const MOVES = ["up", "down", "left", "right"];
const FOOD = -1;
const FOOD_WORTH = 40; // the value of food one step away
const GROUND_WORTH = 40; // the value of controlling the whole board

let cols, cells; // the grid as one list
const bodies = new Map(); // by snake id, tail first

/** The cells that each of MOVES leads to; -1 for a wall. */
function around(cell) {
  const [col, below] = [cell % cols, cell + cols];
  return [
    Math.max(-1, cell - cols),
    below < cells.length ? below : -1,
    col ? cell - 1 : -1,
    col < cols - 1 ? cell + 1 : -1,
  ];
}

const apart = (a, b) => Math.abs((a % cols) - (b % cols)) + Math.abs(Math.floor(a / cols) - Math.floor(b / cols));

function follow({ grid, snake_id, head }) {
  [cols, cells] = [grid[0].length, grid.flat()];
  const centre = (grid.length >> 1) * cols + (cols >> 1);
  for (const id of new Set([...bodies.keys(), ...cells.filter((value) => value > 0)])) {
    const known = new Set(bodies.get(id));
    const kept = [...known].filter((cell) => cells[cell] === id);
    const gained = [...cells.keys()].filter((cell) => cells[cell] === id && !known.has(cell));
    // At first, assume that the head is the end nearer the centre. Later, no new cell means that it moved onto its tail's cell.
    const front = id === snake_id ? head.row * cols + head.col : centre;
    gained.sort((a, b) => apart(b, front) - apart(a, front));
    if (gained.length + kept.length === 0) bodies.delete(id);
    else bodies.set(id, gained.length > 0 ? [...kept, ...gained] : [...kept.slice(1), kept[0]]);
  }
}

/** Flood-fills from each snake's first steps, and compares what `me` reaches first with what the others do. */
function judge(me, steps, freeAt) {
  const owner = new Int8Array(cells.length);
  let [ground, room, food] = [0, 0, 0];
  for (let time = 1, front = steps; front.length > 0; time++) {
    const next = [];
    for (const [id, cell] of front) {
      if (cell < 0 || owner[cell] || freeAt[cell] > time) continue;
      owner[cell] = id;
      ground += id === me ? 1 : -1;
      if (id === me) room++;
      if (id === me && cells[cell] === FOOD) food = Math.max(food, 1 / time);
      for (const near of around(cell)) next.push([id, near]);
    }
    front = next;
  }
  const shortage = Math.max(0, bodies.get(me).length - room);
  return room === 0 ? -1e5 : (GROUND_WORTH * ground) / cells.length + FOOD_WORTH * food - 50 * shortage;
}

function chooseMove(me) {
  const freeAt = new Int32Array(cells.length);
  for (const [id, body] of bodies) {
    const mayEat = id !== me && around(body.at(-1)).some((cell) => cells[cell] === FOOD);
    for (const [index, cell] of body.entries()) freeAt[cell] = index + (mayEat ? 2 : 1);
  }
  const headOf = (id) => bodies.get(id).at(-1);
  const isOpen = (cell) => cell >= 0 && freeAt[cell] <= 1;
  const stepsOf = (id) =>
    around(headOf(id))
      .filter(isOpen)
      .map((cell) => [id, cell]);
  const rivals = [...bodies.keys()].filter((id) => id !== me);
  rivals.sort((a, b) => apart(headOf(a), headOf(me)) - apart(headOf(b), headOf(me)));
  const [replies = [], ...others] = rivals.map(stepsOf);
  const values = around(headOf(me)).map((cell) => {
    if (!isOpen(cell)) return -Infinity;
    const after = (...reply) => judge(me, [...reply, ...others.flat(), [me, cell]], freeAt);
    return replies.length > 0 ? Math.min(...replies.map((reply) => after(reply))) : after();
  });
  return MOVES[values.indexOf(Math.max(...values))];
}

async function main() {
  const { createInterface } = await import("node:readline");
  let view;
  for await (const line of createInterface({ input: process.stdin })) {
    const { call, turn, state } = JSON.parse(line);
    if (call === "init_bot") {
      bodies.clear();
      console.log("OK");
    } else if (call === "update_game_state") view = state.game_stuff;
    else if (call === "get_move") {
      follow(view);
      console.log(JSON.stringify({ turn, move: chooseMove(view.snake_id) }));
    }
  }
}

main();
