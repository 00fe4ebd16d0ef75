import type { SearchLimits } from "../game/protocol.ts";
import type { ChosenTimeouts } from "../game/settings.ts";
import type { Transport } from "../sandbox/program.ts";

/** A bot that has been found, with its `bot.yaml` and the match file's entry merged. Plain JSON. */
export interface BotSpec {
  /** Unique in its match file. It is untrusted text, and must never be used as a path. */
  name: string;
  /**
   * The absolute path of a file or a folder. Together with `read`, it is all that the bot can read of the user's files.
   */
  path: string;
  args: string[];
  /** Variables for the bot, inside the sandbox only. */
  env?: Record<string, string>;
  /** JSON values that reach it through its protocol, and as `{name}` in `args` and `env`. */
  params?: Record<string, unknown>;
  search?: SearchLimits;
  /** Absolute paths of other files that it can read. Only the organiser can set them. */
  read?: string[];
  /** Absolute paths of programs outside the bot that the organiser named in `run` or `build`, and so trusts. */
  programs?: string[];
  /** Why a tournament could not copy it. It then fails every match, as a bot that does not build. */
  defect?: string;
  /** Its own time limits for moves, in place of the match's. */
  timeouts?: Pick<ChosenTimeouts, "move" | "bank" | "increment">;
  run?: string[];
  build?: string[];
  transport: Transport;
  protocol: string;
}

/** An entry that Sky found among the bots, and that does not play. */
export interface SkippedEntry {
  name: string;
  path: string;
  reason: string;
}
