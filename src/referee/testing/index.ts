/** Nim for any number of seats, in which each seat has a secret. `onTurn` runs before a turn is played. */
export const nim = (onTurn = "pass") => `import json, os, random, sys, time
for line in sys.stdin:
    call = json.loads(line)
    print("heard", line.strip(), file=sys.stderr, flush=True)
    refused, extra = [], {}
    if call["call"] == "start":
        players, seat, sticks = call["players"], 0, call["options"].get("sticks", 7)
        if sticks < 1:
            print(json.dumps({"error": "sticks must be at least 1"}), flush=True)
            continue
        scores, secrets = [0] * players, random.Random(call["seed"]).sample(range(10**9), players)
    else:
        ${onTurn}
        move = call["moves"][seat]
        if move not in (1, 2, 3):
            refused, move = [{"seat": seat, "why": "take 1 to 3"}], 1
        sticks -= move
        scores[seat] += sticks <= 0
        seat = (seat + 1) % players
    draw = lambda text: {"width": 1, "height": 1, "shapes": [{"kind": "text", "x": 0, "y": 0, "color": "ink", "text": text}]}
    print(json.dumps({
        "status": "await_turn" if sticks > 0 else "complete", "next": [seat], "scores": scores, "refused": refused,
        "views": [{"sticks": sticks, "secret": secret} for secret in secrets], "spectate": {"sticks": sticks},
        "scene": draw(f"{sticks} left"), "scenes": [draw(f"secret {secret}") for secret in secrets], **extra,
    }), flush=True)
`;

/** Three rounds in CodinGame's protocol. A seat scores the sum of its two lines, and -1 for a timeout. */
export const codinGame = (limit: number) => `import sys
def read():
    name, count = sys.stdin.readline().strip()[2:-1].split("] ")
    lines = [sys.stdin.readline().rstrip("\\n") for _ in range(int(count))]
    print("heard", name, ascii(lines), file=sys.stderr, flush=True)
    return name, lines
def send(name, *lines):
    print(f"[[{name}] {len(lines)}]", *lines, sep="\\n", flush=True)
def ask(seat, text, count, limit):
    read()
    send("MONITORING")
    send("VIEW", "[[SCORES] 0]")
    send("NEXT_PLAYER_INPUT", text)
    send("NEXT_PLAYER_INFO", seat, count, limit)
    return read()
players = int(read()[1][0])
scores = [0] * players
for seat in range(players):
    ask(seat, f"you are {seat}", 0, 30000)
for round in range(3):
    for seat in range(players):
        name, lines = ask(seat, f"round {round}", 2, ${limit})
        scores[seat] += -1 if name == "SET_PLAYER_TIMEOUT" else sum(int(line.split()[0]) for line in lines[1:])
        send("SUMMARY", f"seat {seat} has {scores[seat]}")
read()
send("SCORES", *[f"{seat} {score}" for seat, score in enumerate(scores)])
`;

/** In the ### protocol: each seat names a number, and the higher wins. */
export const HIGHER_NUMBER = `import sys
line = input()
print("heard", line, file=sys.stderr)
players = int((input() if line.startswith("###Seed") else line).split()[1])
for seat in range(players):
    print(f"###Input {seat}\\nyou are {seat}")
numbers = []
for seat in range(players):
    print(f"###Error {seat} a complaint\\n###Input {seat}\\nround 0\\n###Output {seat} 1", flush=True)
    numbers.append(int(input()))
print("###End", *["".join(str(s) for s in range(players) if numbers[s] == n) for n in sorted(set(numbers), reverse=True)])
`;

/** A bot of plain lines. `answer` runs for each round, with its `round`. */
export const lineBot = (answer: string) => `import sys, time
print(input(), file=sys.stderr, flush=True)
while True:
    round = int(input().split()[1])
    ${answer}
    sys.stdout.flush()
`;
