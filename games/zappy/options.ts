import { z } from "sky-arena/game";
import { MAX_EGGS } from "./rules/tables.ts";

export const MAX_SIDE: number = 200;
export const MAX_FREQUENCY: number = 10_000;
export const MAX_TEAMS: number = 64;
const MAX_NAME_LENGTH: number = 256;

export interface Options {
  width: number;
  height: number;
  /** Eggs that each team starts with. */
  clients: number;
  /** Time units per second, in real time. */
  frequency: number;
  display_eggs: boolean;
  /** The switch of the admin's `/no_food`: nobody eats or starves. */
  no_food: boolean;
  /** By seat. Seats beyond the list are `team1`, `team2` and so on. */
  teams: string[];
  max_units: number;
  /** Living players of one team. */
  max_players: number;
  /** Programs that Sky runs at once for one `tcp` seat. With `auto`, as many as make up the team, and none for spare eggs. */
  max_programs: number | "auto";
  /** Set by Sky: the seats whose players are TCP clients. With any, a turn is one time unit. */
  tcp_seats: number[];
  /** Set by `sky host`: a team with neither players nor eggs is not out, since an admin may give it more. */
  hosted: boolean;
}

export function teamNamesProblem(names: readonly string[]): string | undefined {
  for (const [index, name] of names.entries()) {
    if (name.length > MAX_NAME_LENGTH) return `a team name may have at most ${MAX_NAME_LENGTH} characters`;
    const quoted = JSON.stringify(name);
    if (!/^[^\s\p{Cc}]+$/u.test(name)) return `the team name ${quoted} must be one word`;
    if (name === "GRAPHIC") return "GRAPHIC is how a GUI announces itself, so it cannot be a team name";
    if (name.startsWith("/")) return `the team name ${quoted} would be mistaken for an admin command`;
    if (names.indexOf(name) !== index) return `the team name ${quoted} is used twice`;
  }
  return undefined;
}

export const teamName = (options: Options, seat: number): string => options.teams[seat] ?? `team${seat + 1}`;

export const OPTIONS: z.ZodType<Options> = z.strictObject({
  width: z.int().min(1).max(MAX_SIDE).default(10).describe("The width of the world, in tiles."),
  height: z.int().min(1).max(MAX_SIDE).default(10).describe("The height of the world, in tiles."),
  clients: z.int().min(1).max(MAX_EGGS).default(6).describe("How many eggs each team starts with."),
  frequency: z.int().min(1).max(MAX_FREQUENCY).default(100).describe("Time units per second, if any seat speaks tcp."),
  display_eggs: z.boolean().default(false).describe("Whether Look lists eggs."),
  no_food: z.boolean().default(false).describe("Turns hunger off, as the admin's /no_food does."),
  teams: z
    .array(z.string())
    .max(MAX_TEAMS)
    .superRefine((names, context) => {
      const problem = teamNamesProblem(names);
      if (problem) context.addIssue(problem);
    })
    .default([])
    .describe("Team names by seat. Seats beyond the list are team1, team2 and so on."),
  max_units: z.int().min(1).default(30_000).describe("The length of a match, in time units."),
  max_players: z
    .int()
    .min(1)
    .default(100)
    .describe("The most living players that one team can have. Further eggs cannot hatch until a player dies."),
  max_programs: z
    .union([z.int().min(1).max(256), z.literal("auto")], "must be auto, or a whole number from 1 to 256")
    .default("auto")
    .describe("How many programs Sky runs at once for a tcp seat, each under the match's limits."),
  tcp_seats: z
    .array(z.int().min(0))
    .default([])
    .describe("Set by Sky: the seats that speak tcp. Leave it out of match files."),
  hosted: z.boolean().default(false).describe("Set by sky host. Leave it out of match files."),
});
