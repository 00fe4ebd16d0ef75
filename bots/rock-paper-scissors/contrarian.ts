// Expects its rival to repeat itself, and shows what beats the rival's last hand.
import { createInterface } from "node:readline";

type Hand = "rock" | "paper" | "scissors";

const BEATEN_BY: Record<Hand, Hand> = { rock: "paper", paper: "scissors", scissors: "rock" };

let theirs: Hand = "rock";

for await (const line of createInterface({ input: process.stdin })) {
  const { call, bot_id, turn, state } = JSON.parse(line);
  if (call === "init_bot") {
    theirs = "rock";
    console.log("OK");
  } else if (call === "update_game_state") theirs = state.game_stuff.last?.[1 - bot_id] ?? theirs;
  else if (call === "get_move") console.log(JSON.stringify({ turn, move: BEATEN_BY[theirs] }));
}
