import { excerpt, InputError, readNumber, readPort, readWholeNumber } from "sky-arena/host";
import { OPTION_NAMES, type Options, optionsSchema } from "../options.ts";

export interface HostSettings {
  /** With both seeds. */
  options: Options;
  port: number;
  /** The seat for each `agentId`. */
  seats: Map<string, number>;
  adminEnabled: boolean;
  training: boolean;
  graceMs: number | undefined;
  saveReplay: boolean;
  shutDownAtEnd: boolean;
  /** The original calls its console output telemetry. */
  verbose: boolean;
}

type Environment = Record<string, string | undefined>;

/** The longest that a timer can wait. */
const MAX_MS: number = 2 ** 31 - 1;
const SWITCHES: readonly string[] = ["symmetrical_map_enabled", "cancel_contested_moves"];

function readSecrets(text: string): Map<string, number> {
  const problem = new InputError(
    'AGENT_SECRET_ID_MAP must give one secret to each agent, as in agentA,agentB or {"agentA":"a","agentB":"b"}.',
  );
  let pairs: [string, unknown][];
  try {
    pairs = text.startsWith("{")
      ? Object.entries(JSON.parse(text))
      : text.split(",").map((secret, seat) => [secret.trim(), "ab"[seat]]);
  } catch {
    throw problem;
  }
  const seats = new Map(pairs.map(([secret, agent]) => [secret, ["a", "b"].indexOf(agent as string)]));
  if (seats.has("") || [...new Set(seats.values())].sort().join() !== "0,1") throw problem;
  return seats;
}

function readOptions(flag: (name: string) => string | undefined, chosen: Record<string, unknown>): Options {
  for (const name of OPTION_NAMES) {
    const text = name === "rules" ? undefined : flag(name.toUpperCase());
    if (text === undefined) continue;
    chosen[name] = SWITCHES.includes(name) ? text === "1" : readNumber(name.toUpperCase(), text, 0);
  }
  const parsed = optionsSchema.safeParse(chosen);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw new InputError(`${String(issue?.path[0]).toUpperCase()}: ${issue?.message}.`);
}

/** Reads the original's environment variables. `drawSeed` supplies a seed that is not set. */
export function readSettings(env: Environment, rules: string, drawSeed: () => number): HostSettings {
  // An env file from Windows leaves a CR, and an unset variable in a compose file gives an empty string.
  const flag = (name: string): string | undefined => env[name]?.trim() || undefined;
  const isOn = (name: string, byDefault: boolean): boolean => (flag(name) ?? (byDefault ? "1" : "0")) === "1";

  const ruleSet = rules.trim().toLowerCase();
  if (ruleSet !== "2021" && ruleSet !== "v4") {
    throw new InputError(`--rules must be 2021 or v4, not "${excerpt(rules, 40)}".`);
  }
  if ((flag("TOTAL_AGENTS") ?? "2") !== "2") throw new InputError("TOTAL_AGENTS must be 2: the game has two sides.");
  const grace = "TOURNAMENT_AGENT_CONNECTION_GRACE_PERIOD_MS";
  const graceText = flag(grace);
  return {
    options: readOptions(flag, { rules: ruleSet, max_ticks: null, world_seed: drawSeed(), prng_seed: drawSeed() }),
    port: readPort("PORT", flag("PORT") ?? "3000"),
    seats: readSecrets(flag("AGENT_SECRET_ID_MAP") ?? "agentA,agentB"),
    adminEnabled: isOn("ADMIN_ROLE_ENABLED", true),
    training: isOn("TRAINING_MODE_ENABLED", false),
    graceMs: graceText === undefined ? undefined : readWholeNumber(grace, graceText, 0, MAX_MS),
    saveReplay: isOn("SAVE_REPLAY_ENABLED", true),
    shutDownAtEnd: isOn("SHUTDOWN_ON_GAME_END_ENABLED", ruleSet === "2021"),
    verbose: isOn("TELEMETRY_ENABLED", true),
  };
}
