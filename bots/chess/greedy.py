# Takes the most valuable piece that it can, and keeps its own off squares that a pawn attacks.
import json
import random
import sys

VALUES = {"p": 100, "n": 300, "b": 300, "r": 500, "q": 900, "k": 0}


def read_board(fen):
    """The pieces by square, such as {"e1": "K"}."""
    board = {}
    for rank, row in zip("87654321", fen.split()[0].split("/")):
        spread = "".join("." * int(letter) if letter.isdigit() else letter for letter in row)
        board.update((file + rank, piece) for file, piece in zip("abcdefgh", spread) if piece != ".")
    return board


def choose_move(view, is_white):
    board = read_board(view["fen"])
    enemy_pawn, ahead = ("p", 1) if is_white else ("P", -1)

    def worth(piece):
        """A piece's value: positive for its own pieces, negative for the opponent's."""
        return VALUES[piece.lower()] * (1 if piece.isupper() == is_white else -1)

    def risk(piece, square):
        guards = [chr(ord(square[0]) + side) + str(int(square[1]) + ahead) for side in (-1, 1)]
        return worth(piece) if any(board.get(guard) == enemy_pawn for guard in guards) else 0

    def gain(move):
        origin, target, promotion = move[:2], move[2:4], move[4:]
        taken = max(0, -worth(board.get(target, "k")))
        return taken + VALUES.get(promotion, 0) + risk(board[origin], origin) - risk(board[origin], target)

    move = max(view["legal_moves"], key=lambda move: gain(move) + random.random())
    # The score is optional. The viewer plots it.
    return {"move": move, "score": sum(map(worth, board.values())), "depth": 1}


for line in sys.stdin:
    message = json.loads(line)
    if message["call"] == "init_bot":
        random.seed(message["bot_seed"])
        is_white = message["bot_id"] == 0
        print("OK", flush=True)
    elif message["call"] == "update_game_state":
        view = message["state"]["game_stuff"]
    elif message["call"] == "get_move":
        print(json.dumps({"turn": message["turn"], "move": choose_move(view, is_white)}), flush=True)
