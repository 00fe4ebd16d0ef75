import type { Transport } from "../sandbox/program.ts";

/** A bot that has been found, with its `bot.yaml` and the match file's entry merged. Plain JSON. */
export interface BotSpec {
  /** Unique in its match file. Text, never a path. */
  name: string;
  /** Absolute: a file or a folder, and all that the bot may read of the user's. */
  path: string;
  args: string[];
  run?: string[];
  build?: string[];
  transport: Transport;
  protocol: string;
}
