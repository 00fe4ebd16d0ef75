import { z } from "sky-arena/game";

export const MAX_SEATS: number = 1000;
/** A board holds no more resources than this, however many cells it has. */
export const MAX_RESOURCES: number = 100_000;
/** Existing clients keep numbers in 32 bits. */
const MAX_NUMBER: number = 2 ** 31 - 1;

/** The original's whole-number settings. */
export const WHOLE_SETTINGS = {
  millis: { least: 1, most: MAX_NUMBER, usual: 200 },
  maxPlayers: { least: 1, most: MAX_NUMBER, usual: 16 },
  boardX: { least: 1, most: 1_000_000, usual: 256 },
  boardY: { least: 1, most: 1_000_000, usual: 256 },
  unitsToWin: { least: 2, most: MAX_NUMBER, usual: 50 },
  startResources: { least: 0, most: MAX_NUMBER, usual: 25 },
  resourceHp: { least: 1, most: MAX_NUMBER, usual: 100 },
  unitHp: { least: 1, most: MAX_NUMBER, usual: 100 },
  unitDamage: { least: 0, most: MAX_NUMBER, usual: 10 },
  maxResourceSpawn: { least: 0, most: MAX_RESOURCES, usual: 1 },
} as const;

export type WholeSetting = keyof typeof WHOLE_SETTINGS;

/** What the original's configuration file can say. */
export interface Settings extends Record<WholeSetting, number> {
  resourceChance: number;
  allowedNameCharacters: string;
}

export interface Options extends Settings {
  /** The turn limit. */
  ticks: number;
  /** Set by `sky host`: the seats begin empty, and players enter and leave them by orders. */
  hosted: boolean;
}

/** Printable ASCII, except the three characters that separate fields. */
export const NAME_ALPHABET: RegExp = /^[!-+\--:<-~]{1,256}$/;
export const NAME_ALPHABET_RULE: string =
  "must be 1 to 256 printable ASCII characters, without space, comma or semicolon";

function whole(name: WholeSetting): z.ZodDefault<z.ZodNumber> {
  const { least, most, usual } = WHOLE_SETTINGS[name];
  return z.number().int().min(least).max(most).default(usual);
}

export const optionsSchema: z.ZodType<Options> = z.strictObject({
  millis: whole("millis").describe("Milliseconds from one tick to the next, in real time."),
  maxPlayers: whole("maxPlayers").describe("Seats in the room. At most 1000 are used."),
  boardX: whole("boardX").describe("The width of the board, in cells."),
  boardY: whole("boardY").describe("The height of the board, in cells."),
  unitsToWin: whole("unitsToWin").describe("How many units a player needs to win."),
  startResources: whole("startResources").describe(
    "Resources on the board at the start. A board holds at most 100,000.",
  ),
  resourceHp: whole("resourceHp").describe("The hit points of a new resource."),
  unitHp: whole("unitHp").describe("The hit points of a new unit."),
  unitDamage: whole("unitDamage").describe("The damage of one attack, or of mining once."),
  maxResourceSpawn: whole("maxResourceSpawn").describe("How many new resources can appear each tick."),
  resourceChance: z.number().min(0).max(1).default(0.1).describe("The probability that each of those appears."),
  allowedNameCharacters: z
    .string()
    .regex(NAME_ALPHABET, NAME_ALPHABET_RULE)
    .default("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_")
    .describe("The characters that a player's name may use: printable ASCII, without space, comma or semicolon."),
  ticks: z.number().int().min(1).default(3000).describe("A match's turn limit. A hosted game has none."),
  hosted: z.boolean().default(false).describe("Set by sky host. Leave it out of match files."),
});
