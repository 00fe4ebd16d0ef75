import * as z from "zod";
import { HttpError } from "../../viewer/http/http-error.ts";
import { gameDetails, leaderboard, type MatchEntry, matchEntry, type Overview, overview } from "../api.ts";
import type { Arena } from "../arena.ts";
import type { Contest } from "../contest.ts";
import { describeLeaderboard } from "../describe-bots.ts";
import { describeGame, describeGameDetails } from "../describe-games.ts";
import { downloadsOf } from "../downloads.ts";
import { describeFinal } from "../finals/ceremony.ts";
import { now } from "../store/database.ts";
import type { StoredMatch } from "../store/matches.ts";
import { describeAccount } from "./caller.ts";
import type { RouteContext } from "./router.ts";

const positive = (): z.ZodType<number | undefined> => z.coerce.number<number>().int().min(1).optional();

const matchesQuery = z.object({
  game: z.string().optional(),
  bot: positive(),
  live: z.stringbool().optional().describe("true lists matches in progress, and false lists finished matches"),
  before: positive().describe("Only matches older than this one"),
  limit: z.coerce.number<number>().int().min(1).max(100).default(25),
});

const leaderboardQuery = z.object({
  limit: positive().describe("Only this many of the best bots"),
  history: z.stringbool().default(true).describe("If false, the rating histories are left empty"),
});

function describeMatch({ store, config }: Contest, match: StoredMatch): MatchEntry {
  const { id, game, kind, live, fogged, kept, started, turns } = match;
  const seats = store.matches.seats(id).map(({ name, bot_id, rank, score, reason, skill_change, elo_change }) => {
    const change = config.rating === "elo" ? elo_change : skill_change;
    return { name, bot: bot_id, rank, score, disqualified: reason !== null, change };
  });
  const watchable = kept === 1 && !(live && fogged);
  return { id: String(id), game, kind, live: live === 1, watchable, started, turns, seats };
}

type Common = Omit<Overview, "now" | "user" | "messages">;

/** Only what is needed to sign in. */
function entrance({ config: { title, rating }, switches: { registration }, terms }: Contest): Common {
  return {
    title,
    rating,
    switches: { registration, paused: false, frozen: false },
    needs_code: terms["join-code"] !== null,
    private: terms.private === true,
    opens: null,
    deadline: null,
    welcome: "",
    announcements: [],
    teams: 0,
    languages: [],
    upload_bytes: 0,
    games: [],
    finals: [],
  };
}

function describeArena(arena: Arena): Common {
  const { config, store, switches, terms } = arena.contest;
  return {
    ...entrance(arena.contest),
    switches,
    opens: terms.opens,
    deadline: terms.deadline,
    welcome: terms.welcome ?? "",
    announcements: store.messages.of(null),
    teams: store.users.count(false),
    languages: [...config.languages],
    upload_bytes: config.quotas.upload,
    games: [...config.games.values()].map((game) => describeGame(arena, game)),
    finals: store.finals.all().map(describeFinal),
  };
}

export function publicRoutes({ route, arena, contest }: RouteContext): void {
  const { store } = contest;

  route(
    "GET /api/arena",
    { summary: "The contest, its games and the signed-in user", access: "anyone", answer: overview },
    ({ user }): Overview => {
      const isShut = contest.terms.private && !user;
      return {
        ...store.database.remember(`overview ${isShut}`, () => (isShut ? entrance(contest) : describeArena(arena))),
        now: now(),
        user: user ? describeAccount(contest, user) : null,
        messages: user ? store.messages.of(user.id) : [],
      };
    },
  );

  route(
    "GET /api/games/:name",
    { summary: "A game: its rules, limits and downloads", access: "anyone", answer: gameDetails },
    ({ params }) => describeGameDetails(arena, contest.game(params.name)),
  );

  route(
    "GET /api/games/:name/leaderboard",
    {
      summary: "The bots on a game's ladder, best first",
      access: "anyone",
      query: leaderboardQuery,
      answer: leaderboard,
    },
    ({ params, query }) => describeLeaderboard(contest, contest.game(params.name).name, query),
  );

  route(
    "GET /api/games/:name/downloads/:number/:file",
    { summary: "Download a starter bot or another file for bot authors", access: "anyone", type: "text/plain" },
    async ({ params, reply }) => {
      const download = (await downloadsOf(contest, contest.game(params.name)))[Number(params.number)];
      if (download?.name !== params.file) throw new HttpError(404, "not_found", "There is no such file.");
      reply.type("text/plain; charset=utf-8").header("content-disposition", "attachment");
      return download.text();
    },
  );

  route(
    "GET /api/matches",
    {
      summary: "Ladder matches and friendly matches, newest first",
      access: "anyone",
      query: matchesQuery,
      answer: z.array(matchEntry),
    },
    ({ query }) => {
      const game = query.game === undefined ? undefined : contest.game(query.game).name;
      return store.matches.list({ ...query, game }).map((match) => describeMatch(contest, match));
    },
  );
}
