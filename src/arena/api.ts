// What the arena answers. These schemas describe it in /api/openapi.json, and the browser app imports their types.
import * as z from "zod";
import type { Scene } from "../game/scene.ts";
import type { SessionInfo, SessionView } from "../game/sessions/session-view.ts";

const moment: z.ZodString = z.string().describe("ISO 8601");

export const account = z.object({
  id: z.int().describe("Stays the same when the name changes"),
  name: z.string(),
  admin: z.boolean(),
  slots: z.int().describe("How many bots the user may have in each game"),
  created: moment,
});

export const login = z.object({ token: z.string().describe("For `Authorization: Bearer`"), user: account });

export const switches = z.object({
  registration: z.boolean().describe("Whether anyone may create an account"),
  paused: z.boolean().describe("Whether the ladder is paused, so that it starts no new matches"),
  frozen: z.boolean().describe("Whether submissions are frozen in every game, so that no team can change its bots"),
});

export const message = z.object({ id: z.int(), text: z.string(), created: moment });

export const rating = z.object({
  value: z.number().describe("What the ladder sorts by: Elo, or OpenSkill's mu minus three sigma"),
  mu: z.number().nullable(),
  sigma: z.number().nullable(),
});

export const versionStatus = z.enum(["checking", "ok", "compile-error", "runtime-error", "arena-error"]);

export const botEntry = z.object({
  id: z.int(),
  game: z.string(),
  name: z.string(),
  label: z.string().describe("The bot's name in a match. It includes the team's name if another bot has the same name"),
  owner: z.string().nullable().describe("Null for a house bot"),
  color: z.string(),
  language: z.string(),
  status: z.enum([...versionStatus.options, "disabled"]),
  version: z.int().nullable().describe("The active version, which is the one that plays"),
  rating,
  matches: z.int(),
  wins: z.int(),
  entry: z.boolean().describe("Whether its team has chosen it for the final"),
});

const history = z
  .array(z.tuple([z.int(), z.number()]))
  .describe("A sample of its rating history, as pairs of matches played and rating");

const place = z.int().nullable().describe("Its rank among the teams' bots. Null for a house bot");

export const leaderboard = z.array(botEntry.extend({ rank: z.int(), place, history }));

export const versionEntry = z.object({
  number: z.int(),
  language: z.string(),
  protocol: z.string(),
  status: versionStatus,
  report: z.string().describe("The output of the compiler and the trial match, or the reason why it left the ladder"),
  created: moment,
});

export const botDetails = botEntry.extend({
  rank: z.int().nullable(),
  place,
  history,
  private: z
    .object({
      versions: z.array(versionEntry).describe("Newest first"),
      last: z.object({ match: z.string(), error: z.string().nullable(), stderr: z.string() }).nullable(),
    })
    .nullable()
    .describe("Shown only to its owner and to admins"),
});

export const versionSource = versionEntry.extend({
  files: z.array(z.object({ path: z.string(), bytes: z.int(), text: z.string().nullable() })),
});

export const accepted = z.object({
  bot: z.int(),
  version: z.int(),
  known: z
    .literal(true)
    .optional()
    .describe("Set if the code is identical to this existing version, so that no new version was created"),
});

export const matchEntry = z.object({
  id: z.string(),
  game: z.string(),
  kind: z.enum(["ladder", "friendly"]).describe("A friendly is an unrated match in which a person plays"),
  live: z.boolean(),
  watchable: z
    .boolean()
    .describe("False once its replay has been deleted, and while a person is playing a game with hidden information"),
  started: moment,
  turns: z.int().nullable(),
  seats: z.array(
    z.object({
      name: z.string(),
      bot: z.int().nullable(),
      rank: z.int().nullable(),
      score: z.number().nullable(),
      disqualified: z.boolean(),
      change: z.number().nullable().describe("The change in its rating"),
    }),
  ),
});

export const finalEntry = z.object({
  id: z.string().describe("For /api/tournaments"),
  game: z.string(),
  state: z.enum(["running", "complete", "stopped"]),
  winners: z.array(z.string()),
  revealed: z
    .int()
    .nullable()
    .describe("How many rounds are public, or null for all. The final counts as running until all are"),
  started: moment,
});

export const absence = z.object({ team: z.string(), why: z.string() });

export const gameEntry = z.object({
  name: z.string(),
  description: z.string(),
  seats: z.int().describe("The number of bots in a ladder match"),
  min_players: z.int(),
  max_players: z.int(),
  frozen: z.boolean().describe("Whether submissions are frozen, so that no team can change its bots"),
  sessions: z.boolean().describe("Whether sessions can be created"),
  tables: z.boolean().describe("Whether people can play it against each other, and not only against bots"),
  controls: z.boolean().describe("Whether a person can play it on a graphical board"),
  protocols: z.array(z.string()),
  bots: z.int(),
  matches: z.int(),
});

export const gameDetails = gameEntry.extend({
  rules: z.string().describe("Markdown"),
  options: z.unknown().describe("The game's options, as they are sent to bots"),
  timeouts: z.object({
    init: z.number(),
    move: z.number(),
    bank: z.number().optional(),
    increment: z.number().optional(),
    cap: z.number().optional(),
  }),
  memory: z.number(),
  preview: z.unknown().describe("A scene from a random game with the default options, or null"),
  downloads: z.array(
    z.object({
      language: z.string(),
      protocol: z.string(),
      name: z.string(),
      description: z.string(),
      skeleton: z.boolean().describe("A starter bot that plays without any changes"),
      url: z.string(),
    }),
  ),
});

export const overview = z.object({
  title: z.string(),
  rating: z.enum(["openskill", "elo"]),
  switches,
  user: account.nullable().describe("The signed-in user who made the request"),
  messages: z.array(message).describe("Messages to the signed-in user, newest first"),
  announcements: z.array(message).describe("Newest first, in Markdown"),
  welcome: z.string().describe("Markdown"),
  now: moment,
  opens: moment.nullable(),
  deadline: moment.nullable(),
  needs_code: z.boolean().describe("Whether registering requires a `code`"),
  private: z
    .boolean()
    .describe("Whether the contest is private: a caller who is not signed in gets only what is needed to sign in"),
  teams: z.int(),
  languages: z.array(z.object({ name: z.string(), extensions: z.array(z.string()) })),
  upload_bytes: z.int(),
  games: z.array(gameEntry),
  finals: z.array(finalEntry).describe("Newest first"),
});

export const profile = z.object({
  name: z.string(),
  created: moment,
  best: rating.nullable(),
  matches: z.int(),
  slots: z.int().nullable().describe("Shown only to the user and to admins"),
  bots: z.array(botEntry).describe("Other users see only the bots that are on the ladder"),
});

export const userEntry = account.extend({ bots: z.int() });

export const issuedPassword = z.object({ name: z.string(), password: z.string() });

export const health = z.object({
  playing: z.int(),
  slots: z.int().describe("How many matches can be played at once"),
  checking: z.int(),
  notices: z.array(z.object({ time: moment, text: z.string() })).describe("Newest first"),
});

export type Account = z.output<typeof account>;
export type Login = z.output<typeof login>;
export type Switches = z.output<typeof switches>;
export type Message = z.output<typeof message>;
export type Absence = z.output<typeof absence>;
export type Rating = z.output<typeof rating>;
export type VersionStatus = z.output<typeof versionStatus>;
export type BotEntry = z.output<typeof botEntry>;
export type Leaderboard = z.output<typeof leaderboard>;
export type VersionEntry = z.output<typeof versionEntry>;
export type BotDetails = z.output<typeof botDetails>;
export type VersionSource = z.output<typeof versionSource>;
export type Accepted = z.output<typeof accepted>;
export type MatchEntry = z.output<typeof matchEntry>;
export type FinalEntry = z.output<typeof finalEntry>;
export type GameEntry = z.output<typeof gameEntry>;
export type GameDetails = z.output<typeof gameDetails>;
export type Overview = z.output<typeof overview>;
export type Profile = z.output<typeof profile>;
export type UserEntry = z.output<typeof userEntry>;
export type IssuedPassword = z.output<typeof issuedPassword>;
export type Health = z.output<typeof health>;
export type RatingSystem = Overview["rating"];

/** A session as one of its players sees it. */
export interface TableView extends SessionView {
  /** The player's own picture, with its controls. */
  scene: Scene | null;
  /** A game against bots is recorded as this match. */
  match: string | null;
}

export type { SessionInfo };
