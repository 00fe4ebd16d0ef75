import type { BotSpec } from "../bot/spec.ts";
import type { RefereeProtocol } from "../game/referee.ts";
import type { GameDefaults, Limits } from "../game/settings.ts";

/** A referee that has been found, with what its `game.yaml` says. Plain JSON. */
export interface RefereeDescription {
  name: string;
  /** It is built and started as a bot is. In a tournament or on a worker its path is that of a copy. */
  program: BotSpec;
  protocol: RefereeProtocol;
  description?: string | undefined;
  /** No `max`: any number. */
  players: { min: number; max?: number | undefined };
  options: Record<string, unknown>;
  defaults?: GameDefaults | undefined;
  hiddenScores?: boolean | undefined;
  legalMovesKey?: string | undefined;
  /** For `brutaltester`, whose referees do not all take `###Seed`. */
  sendSeed?: boolean | undefined;
  /** The referee's own, not the bots'. */
  timeouts?: { init?: number; move?: number; build?: number } | undefined;
  limits?: Partial<Omit<Limits, "turns">> | undefined;
}
