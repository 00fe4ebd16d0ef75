// Looks a few moves ahead with alpha-beta search, and judges a position by the rows of four still open to each side.
const DEPTH = Number(process.argv[2] ?? 7);
const CENTRE_FIRST = [3, 2, 4, 1, 5, 0, 6];
const WORTH = [0, 1, 4, 16, 0]; // the value of an open row, by the number of discs in it
const WIN = 100000;

// The rows of four through each cell. A cell is height * 7 + column.
const rowsThrough = Array.from({ length: 42 }, () => []);
let rowCount = 0;
for (let cell = 0; cell < 42; cell++) {
  for (const [across, up] of [
    [1, 0],
    [0, 1],
    [1, 1],
    [-1, 1],
  ]) {
    const [lastColumn, lastHeight] = [(cell % 7) + 3 * across, Math.floor(cell / 7) + 3 * up];
    if (lastColumn < 0 || lastColumn > 6 || lastHeight > 5) continue;
    for (let step = 0; step < 4; step++) rowsThrough[cell + step * (up * 7 + across)].push(rowCount);
    rowCount++;
  }
}

const heights = new Int8Array(7);
const discs = [new Int8Array(rowCount), new Int8Array(rowCount)]; // how many discs each side has in each row of four

/** Drops a disc, and returns how much that improves its side's evaluation. */
function drop(column, side) {
  let gain = 0;
  for (const row of rowsThrough[heights[column]++ * 7 + column]) {
    const own = discs[side][row]++;
    const other = discs[1 - side][row];
    if (other === 0) gain += own === 3 ? 2 * WIN : WORTH[own + 1] - WORTH[own];
    else if (own === 0) gain += WORTH[other];
  }
  return gain;
}

function lift(column, side) {
  for (const row of rowsThrough[--heights[column] * 7 + column]) discs[side][row]--;
}

/** What playing `column` is worth to `side`, which is `lead` ahead. A nearer win is worth more. */
function judge(column, side, lead, depth, alpha, beta) {
  const gain = drop(column, side);
  const value = gain > WIN ? WIN + depth : -search(1 - side, -lead - gain, depth - 1, -beta, -alpha);
  lift(column, side);
  return value;
}

function search(side, lead, depth, alpha, beta) {
  if (depth <= 0) return lead;
  let best = -2 * WIN;
  for (const column of CENTRE_FIRST) {
    if (heights[column] === 6) continue;
    best = Math.max(best, judge(column, side, lead, depth, Math.max(alpha, best), beta));
    if (best >= beta) break;
  }
  return best === -2 * WIN ? 0 : best;
}

function chooseMove(board, me, salt) {
  for (const counts of [heights, ...discs]) counts.fill(0);
  let lead = 0;
  for (const row of board.toReversed()) {
    for (const [column, side] of row.entries()) if (side !== null) lead += drop(column, side) * (side === me ? 1 : -1);
  }
  // Of two equal columns it takes the first, so the salt mirrors the order to vary its games.
  const open = CENTRE_FIRST.map((column) => (salt & 1 ? 6 - column : column)).filter((column) => heights[column] < 6);
  let best = { column: open[0], value: -2 * WIN };
  for (const column of open) {
    const value = judge(column, me, lead, DEPTH, best.value, 2 * WIN);
    if (value > best.value) best = { column, value };
  }
  return best.column;
}

async function main() {
  const { createInterface } = await import("node:readline");
  let seed, board;
  for await (const line of createInterface({ input: process.stdin })) {
    const { call, turn, bot_id, bot_seed, state } = JSON.parse(line);
    if (call === "init_bot") {
      seed = bot_seed;
      console.log("OK");
    } else if (call === "update_game_state") board = state.game_stuff.board;
    else if (call === "get_move")
      console.log(JSON.stringify({ turn, move: chooseMove(board, bot_id, seed >> (turn >> 1)) }));
  }
}

main();
