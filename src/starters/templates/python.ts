import { isRecord } from "../../base/json.ts";
import { comment, type ListSyntax, listMoves, subscripts, type Template } from "./template.ts";

function literal(value: unknown): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const fields = Object.entries(value).map(([key, item]) => `${literal(key)}: ${literal(item)}`);
  return `{${fields.join(", ")}}`;
}

const SYNTAX: ListSyntax = {
  move: literal,
  declare: (moves) => `moves = [${moves.join(", ")}]`,
  fromView: (key) => `moves = view[${key}]`,
  addIf: (when, move) =>
    `if ${subscripts(when)} ${when.equals === null ? "is" : "=="} ${literal(when.equals)}:\n    moves.append(${move})`,
};

/** Goes before a bot that is named after a module that it imports. */
export const OWN_FOLDER_LAST: string = `import sys

# Before Python 3.11 this file's folder comes first on the import path, so an import below would find this file.
sys.path.append(sys.path.pop(0))

`;

export const python: Template = (about, moves) => `import json
import random
import sys


${comment("#", about)}
def choose_move(view, setup, turn):
${listMoves(moves, "    ", SYNTAX)}
    return random.choice(moves)


# The rest talks to Sky, one JSON object per line.
def main():
    for line in sys.stdin.buffer:
        message = json.loads(line)
        if message["call"] == "init_bot":
            setup = message
            random.seed(setup["bot_seed"])
            print("OK", flush=True)
        elif message["call"] == "update_game_state":
            state = message["state"]  # It also has scores and game_statuses.
        elif message["call"] == "get_move":
            move = choose_move(state["game_stuff"], setup, message["turn"])
            print(json.dumps({"turn": message["turn"], "move": move}), flush=True)


if __name__ == "__main__":
    main()
`;
