import { z } from "sky-arena/game";

type RuleSet = "2021" | "v4";

/** But for `rules`, `max_ticks` and `cancel_contested_moves`, each is a flag of the original in lower case. */
export interface Options {
  rules: RuleSet;
  /** Left out: drawn from the match's seed. */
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
  /** Null differs from 0 in that the generator is not even asked. */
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
  rules: z.literal(["2021", 2021, "v4"], "the rules are 2021 or v4"),
  world_seed: seedSchema,
  prng_seed: seedSchema,
  max_ticks: z.int().min(1).nullable(),
  cancel_contested_moves: z.boolean(),
  tick_rate_hz: z.number().min(0.001).max(10_000),
  game_start_delay_ms: whole(0),
  map_width: whole(2, MAX_SIDE),
  map_height: whole(2, MAX_SIDE),
  symmetrical_map_enabled: z.boolean(),
  steel_block_frequency: share,
  wood_block_frequency: share,
  ore_block_frequency: share,
  units_per_agent: whole(1, MAX_UNITS_PER_AGENT),
  initial_hp: whole(1, 1e6),
  initial_ammunition: whole(0),
  initial_blast_diameter: whole(1),
  invulnerability_ticks: whole(0, 1e6),
  bomb_duration_ticks: whole(0),
  bomb_armed_ticks: whole(0),
  blast_duration_ticks: whole(0),
  maximum_concurrent_bombs: whole(0).nullable(),
  game_duration_ticks: whole(0),
  fire_spawn_interval_ticks: whole(1),
  entity_spawn_probability_per_tick: share,
  object_destruction_item_drop_probability: share.nullable(),
  ammo_spawn_weighting: share,
  blast_powerup_spawn_weighting: share,
  freeze_powerup_spawn_weighting: share,
  ammo_duration_ticks: whole(0),
  blast_powerup_duration_ticks: whole(0),
  freeze_powerup_duration_ticks: whole(0),
  freeze_debuff_duration_ticks: whole(0),
};

export const OPTION_NAMES: readonly (keyof Options)[] = Object.keys(FIELDS) as (keyof Options)[];

/** Later than the fire can take to kill everyone. Only units on cells where a pickup put the fire out live so long. */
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

export const optionsSchema: z.ZodType<Options> = z
  .strictObject(FIELDS)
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
