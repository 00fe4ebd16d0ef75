// Steps to the side with the most room, and takes food that lies next to it.
#include "game_types.h"

using Grid = std::vector<std::vector<GridCell>>;

constexpr GridCell FOOD = -1, EMPTY = 0, SEEN = 100;
constexpr Move MOVES[] = {Move::Up, Move::Down, Move::Left, Move::Right};

static int rows, cols;

static Pos step(Pos from, Move move) {
    return {from.row + (move == Move::Down) - (move == Move::Up), from.col + (move == Move::Right) - (move == Move::Left)};
}

// Counts the free cells that can be reached, and marks them on its own copy of the grid.
static int room(Grid grid, Pos start) {
    int count = 0;
    for (std::vector<Pos> open{start}; !open.empty();) {
        Pos at = open.back();
        open.pop_back();
        if (at.row < 0 || at.row >= rows || at.col < 0 || at.col >= cols || grid[at.row][at.col] > EMPTY) continue;
        grid[at.row][at.col] = SEEN;
        count++;
        for (Move move : MOVES) open.push_back(step(at, move));
    }
    return count;
}

void init(GridCell& snake_id, uint32_t num_rows, uint32_t num_cols, uint32_t num_snakes) {
    rows = num_rows;
    cols = num_cols;
}

Move get_move(Grid& grid, Pos& head) {
    Move best = Move::Up;
    int most = 0;
    for (Move move : MOVES) {
        Pos next = step(head, move);
        int merit = 2 * room(grid, next);
        if (merit > 0 && grid[next.row][next.col] == FOOD) merit++;
        if (merit > most) best = move, most = merit;
    }
    return best;
}
