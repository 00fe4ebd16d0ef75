// The race of game.ts, as a referee.

export const PYTHON_GAME_FILE: string = `# Sky's docs/referees.md describes every key.
run: python3 rules.py
description: Pick a stride that nobody else picks
players: { min: 2, max: 4 }
# Defaults, which a match file can change. \`sky games NAME\` shows each with its comment.
options:
  length: 20 # How far it is to the finish.
  max_turns: 50 # The turn limit.
`;

export const PYTHON_RULES: string = `"""A race. Each turn every runner picks a stride of 1 to 3, and those who pick the same one stay where they are.

Replace Game with your own rules. Sky's docs/referees.md describes every key of a step.
"""
import json
import random
import sys

STRIDES = [1, 2, 3]


class Refusal(Exception):
    """The options or the number of players do not suit the game."""


class Game:
    def __init__(self, players, options, seed):
        for key, value in options.items():
            if key not in ("length", "max_turns"):
                raise Refusal(f"there is no option {key}")
            if type(value) is not int or not 1 <= value <= 1000:
                raise Refusal(f"{key} must be a whole number from 1 to 1000")
        self.length = options["length"]
        self.turns_left = options["max_turns"]
        self.positions = [0] * players
        self.random = random.Random(seed)  # Use only this for randomness, so that a seed reproduces its game.

    def play(self, moves):
        """Plays a turn, and returns the illegal moves. A move is any JSON, or None for a seat that made none."""
        strides = [move if type(move) is int and move in STRIDES else None for move in moves]
        for seat, stride in enumerate(strides):
            if stride is not None and strides.count(stride) == 1:
                self.positions[seat] += stride
        self.turns_left -= 1
        wrong = [seat for seat, move in enumerate(moves) if move is not None and strides[seat] is None]
        return [{"seat": seat, "why": "a stride is 1, 2 or 3"} for seat in wrong]

    def step(self):
        """Returns the scores and the view, and says who moves next or that the game is over."""
        seats = list(range(len(self.positions)))
        scene = self.draw()
        controls = [{"label": f"Stride {stride}", "key": str(stride), "move": stride} for stride in STRIDES]
        step = {
            "scores": self.positions,
            "view": {"positions": self.positions},  # To hide something, give "views" by seat instead.
            "scene": scene,
            "scenes": [{**scene, "controls": controls} for _ in seats],  # For a human player.
        }
        if self.turns_left == 0 or max(self.positions) >= self.length:
            return {"status": "complete", **step}
        return {"status": "await_turn", "next": seats, **step}

    def draw(self):
        """The same scene is shown in the terminal and in the browser."""
        return {
            "width": self.length + 1,
            "height": len(self.positions),
            "tiles": {
                "rows": ["." * self.length + "|" for _ in self.positions],
                "legend": {".": {"color": "sand", "glyph": "."}, "|": {"color": "green", "glyph": "|"}},
            },
            "shapes": [
                {"kind": "circle", "x": min(position, self.length), "y": seat, "color": seat}
                for seat, position in enumerate(self.positions)
            ],
        }


# The rest talks to Sky, one JSON object per line. Print debug output to standard error: it goes to referee.log.
def main():
    for line in sys.stdin.buffer:
        call = json.loads(line)
        try:
            if call["call"] == "start":
                game = Game(call["players"], call["options"], call["seed"])
                answer = game.step()
            else:
                refused = game.play(call["moves"])
                answer = {**game.step(), "refused": refused}
        except Refusal as refusal:
            answer = {"error": str(refusal)}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
`;
