import { z } from "sky-arena/game";

type RuleSet = "2021" | "v4";

/** Except for `rules`, `max_ticks` and `cancel_contested_moves`, each is a flag of the original in lower case. */
export interface Options {
  rules: RuleSet;
  /** Default: derived from the match's seed. */
  world_seed?: number;
  prng_seed?: number;
  /** Null: no limit. */
  max_ticks: number | null;
  cancel_contested_moves: boolean;
  tick_rate_hz: number;
  game_start_delay_ms: number;
  map_width: number;
  map_height: number;
  symmetrical_map_enabled: boolean;
  steel_block_frequency: number;
  wood_block_frequency: number;
  ore_block_frequency: number;
  units_per_agent: number;
  initial_hp: number;
  initial_ammunition: number;
  initial_blast_diameter: number;
  invulnerability_ticks: number;
  bomb_duration_ticks: number;
  bomb_armed_ticks: number;
  blast_duration_ticks: number;
  /** Null: no limit. */
  maximum_concurrent_bombs: number | null;
  game_duration_ticks: number;
  fire_spawn_interval_ticks: number;
  entity_spawn_probability_per_tick: number;
  /** Null differs from 0 in that no random number is drawn. */
  object_destruction_item_drop_probability: number | null;
  ammo_spawn_weighting: number;
  blast_powerup_spawn_weighting: number;
  freeze_powerup_spawn_weighting: number;
  ammo_duration_ticks: number;
  blast_powerup_duration_ticks: number;
  freeze_powerup_duration_ticks: number;
  freeze_debuff_duration_ticks: number;
}

/** Options as a user gives them. */
export type ChosenOptions = Partial<Omit<Options, "rules">> & { rules?: RuleSet | 2021 };

export const MAX_SIDE: number = 100;
export const MAX_UNITS_PER_AGENT: number = 50;

const RULES_2021: Omit<Options, "max_ticks"> = {
  rules: "2021",
  cancel_contested_moves: false,
  tick_rate_hz: 10,
  game_start_delay_ms: 2000,
  map_width: 15,
  map_height: 15,
  symmetrical_map_enabled: true,
  steel_block_frequency: 0.2222222222222222,
  wood_block_frequency: 0.2469135802469136,
  ore_block_frequency: 0.0617283950617284,
  units_per_agent: 3,
  initial_hp: 3,
  initial_ammunition: 3,
  initial_blast_diameter: 3,
  invulnerability_ticks: 5,
  bomb_duration_ticks: 40,
  bomb_armed_ticks: 5,
  blast_duration_ticks: 10,
  maximum_concurrent_bombs: null,
  game_duration_ticks: 300,
  fire_spawn_interval_ticks: 2,
  entity_spawn_probability_per_tick: 0.025,
  object_destruction_item_drop_probability: null,
  ammo_spawn_weighting: 0.9,
  blast_powerup_spawn_weighting: 0.1,
  freeze_powerup_spawn_weighting: 0,
  ammo_duration_ticks: 40,
  blast_powerup_duration_ticks: 40,
  freeze_powerup_duration_ticks: 40,
  freeze_debuff_duration_ticks: 15,
};

const RULES_V4: typeof RULES_2021 = {
  ...RULES_2021,
  rules: "v4",
  cancel_contested_moves: true,
  steel_block_frequency: 0.1222222222222222,
  wood_block_frequency: 0.1969135802469136,
  ore_block_frequency: 0.3617283950617284,
  initial_ammunition: 9999,
  bomb_duration_ticks: 30,
  blast_duration_ticks: 5,
  maximum_concurrent_bombs: 3,
  game_duration_ticks: 200,
  entity_spawn_probability_per_tick: 0,
  object_destruction_item_drop_probability: 0.5,
  ammo_spawn_weighting: 0,
  blast_powerup_spawn_weighting: 0.5,
  freeze_powerup_spawn_weighting: 0.5,
};

const whole = (least: number, most: number = 1e9): z.ZodInt => z.int().min(least).max(most);
const share: z.ZodNumber = z.number().min(0).max(1);
export const seedSchema: z.ZodInt = z.int().min(0);

const FIELDS: { [Name in keyof Options]-?: z.ZodType<Required<ChosenOptions>[Name]> } = {
  rules: z
    .literal(["2021", 2021, "v4"], "the rules must be 2021 or v4")
    .describe("The rule set, which chooses the defaults of the other options. --rules for sky host."),
  world_seed: seedSchema.describe("The seed of the map. By default it comes from the match's seed. Bots are not told."),
  prng_seed: seedSchema.describe(
    "The seed of random events during the game. By default it comes from the match's seed. Bots are not told.",
  ),
  max_ticks: z
    .int()
    .min(1)
    .nullable()
    .describe("The tick limit, or null for none. By default it is long enough for the fire to end the game."),
  cancel_contested_moves: z
    .boolean()
    .describe("Whether all moves into the same cell fail. Otherwise the first succeeds."),
  tick_rate_hz: z.number().min(0.001).max(10_000).describe("Ticks per second, in real time."),
  game_start_delay_ms: whole(0).describe("In real time, the wait between the last agent's arrival and the first tick."),
  map_width: whole(2, MAX_SIDE).describe("The width of the map, in cells."),
  map_height: whole(2, MAX_SIDE).describe("The height of the map, in cells."),
  symmetrical_map_enabled: z.boolean().describe("Whether the left half of the map mirrors the right."),
  steel_block_frequency: share.describe("The share of the cells that are steel."),
  wood_block_frequency: share.describe("The share of the cells that are wood."),
  ore_block_frequency: share.describe("The share of the cells that are ore."),
  units_per_agent: whole(1, MAX_UNITS_PER_AGENT).describe("How many units each agent has."),
  initial_hp: whole(1, 1e6).describe("A unit's hit points at the start."),
  initial_ammunition: whole(0).describe("A unit's bombs at the start."),
  initial_blast_diameter: whole(1).describe("The diameter of a unit's blasts at the start."),
  invulnerability_ticks: whole(0, 1e6).describe("How long a unit cannot be hurt after it takes damage."),
  bomb_duration_ticks: whole(0).describe("How long a bomb takes to explode by itself."),
  bomb_armed_ticks: whole(0).describe("How long after it is placed a bomb can be detonated."),
  blast_duration_ticks: whole(0).describe("How long a blast lasts."),
  maximum_concurrent_bombs: whole(0)
    .nullable()
    .describe("The most bombs that one agent can have on the map, or null for no limit."),
  game_duration_ticks: whole(0).describe("The tick on which the fire starts."),
  fire_spawn_interval_ticks: whole(1).describe("Ticks between one new cell of fire and the next."),
  entity_spawn_probability_per_tick: share.describe("The probability that a random pickup appears in a tick."),
  object_destruction_item_drop_probability: share
    .nullable()
    .describe("The probability that destroyed wood or ore leaves a pickup."),
  ammo_spawn_weighting: share.describe(
    "The share of pickups that are ammunition. The three weightings must add up to 1.",
  ),
  blast_powerup_spawn_weighting: share.describe("The share of pickups that are blast power-ups."),
  freeze_powerup_spawn_weighting: share.describe("The share of pickups that are freeze power-ups."),
  ammo_duration_ticks: whole(0).describe("How long ammunition stays on the map."),
  blast_powerup_duration_ticks: whole(0).describe("How long a blast power-up stays on the map."),
  freeze_powerup_duration_ticks: whole(0).describe("How long a freeze power-up stays on the map."),
  freeze_debuff_duration_ticks: whole(0).describe("How long a frozen unit cannot act."),
};

export const OPTION_NAMES: readonly (keyof Options)[] = Object.keys(FIELDS) as (keyof Options)[];

/**
 * A limit later than the fire needs to kill everyone. Only units on cells where a pickup put out the fire live that
 * long.
 */
function tickLimit(options: typeof RULES_2021): number {
  const spiral = options.map_width * options.map_height * options.fire_spawn_interval_ticks;
  return options.game_duration_ticks + spiral + options.initial_hp * (options.invulnerability_ticks + 1) + 100;
}

function withDefaults(chosen: ChosenOptions): Options {
  const defaults = chosen.rules === "v4" ? RULES_V4 : RULES_2021;
  const given = Object.fromEntries(Object.entries(chosen).filter(([, value]) => value !== undefined));
  const options = { ...defaults, ...given, rules: defaults.rules };
  return { max_ticks: tickLimit(options), ...options };
}

/** Adds the default of v4 to each description, where it differs. */
function withV4Defaults(fields: typeof FIELDS): typeof FIELDS {
  const [usual, v4] = [withDefaults({}), withDefaults({ rules: "v4" })];
  const described = OPTION_NAMES.map((name) => {
    const field = fields[name];
    const differs = name !== "rules" && usual[name] !== v4[name];
    return [name, differs ? field.describe(`${field.description} With rules v4 the default is ${v4[name]}.`) : field];
  });
  return Object.fromEntries(described);
}

export const optionsSchema: z.ZodType<Options> = z
  .strictObject(withV4Defaults(FIELDS))
  .partial()
  .transform(withDefaults)
  .superRefine((options, context) => {
    const weights = [
      options.ammo_spawn_weighting,
      options.blast_powerup_spawn_weighting,
      options.freeze_powerup_spawn_weighting,
    ];
    if (Math.abs(weights.reduce((sum, weight) => sum + weight) - 1) < 1e-9) return;
    const message = `the ammo, blast and freeze weightings must add up to 1, but are ${weights.join(" + ")}`;
    context.addIssue({ code: "custom", path: ["ammo_spawn_weighting"], message });
  });
