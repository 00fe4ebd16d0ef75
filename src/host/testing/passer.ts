/** A Python bot on the `sky` protocol whose every move is an empty list. */
export const PASSER = `
import json, sys
for message in map(json.loads, sys.stdin):
    if message["call"] == "init_bot": print("OK", flush=True)
    if message["call"] == "get_move": print(json.dumps({"turn": message["turn"], "move": []}), flush=True)
`;
