import type { Command } from "commander";
import { BUILT_IN_GAMES } from "../../match/built-in-games.ts";

export function define(command: Command): void {
  command.description("List the games").action(() => console.log(BUILT_IN_GAMES.join("\n")));
}
