"""Takes the shortest way to food, but keeps out of dead ends and away from other snakes' heads."""
import json
import sys

STEPS = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}
FOOD = -1


def around(cell):
    return [(cell[0] + down, cell[1] + across) for down, across in STEPS.values()]


def explore(board, start, enough):
    """How many free cells can be reached from start, up to enough, and how far the nearest food is."""
    distance, queue, food = {start: 0}, [start], len(board)
    for cell in queue:
        if board[cell] == FOOD:
            food = min(food, distance[cell])
        if food < len(board) and len(queue) >= enough:
            break
        for near in around(cell):
            if board.get(near, 1) <= 0 and near not in distance:
                distance[near] = distance[cell] + 1
                queue.append(near)
    return min(len(queue), enough), food


def choose_move(view, board, before):
    me = view["snake_id"]
    length = sum(value == me for value in board.values())
    # Other heads are not marked, but each is the cell that its snake has just gained.
    heads = {cell for cell, value in board.items() if value > 0 and value != me and before.get(cell) != value}
    targets = dict(zip(STEPS, around((view["head"]["row"], view["head"]["col"]))))

    def merit(move):
        room, food = explore(board, targets[move], 2 * length)
        return room > length / 2, heads.isdisjoint(around(targets[move])), room, -food

    return max((move for move in STEPS if board.get(targets[move], 1) <= 0), key=merit, default="up")


for line in sys.stdin:
    message = json.loads(line)
    if message["call"] == "init_bot":
        board = {}
        print("OK", flush=True)
    elif message["call"] == "update_game_state":
        view, before = message["state"]["game_stuff"], board
        board = {(row, col): value for row, values in enumerate(view["grid"]) for col, value in enumerate(values)}
    elif message["call"] == "get_move":
        print(json.dumps({"turn": message["turn"], "move": choose_move(view, board, before)}), flush=True)
