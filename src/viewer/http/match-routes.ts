import { gunzipSync } from "node:zlib";
import type { FastifyInstance, FastifyReply, FastifyRequest, FastifySchema } from "fastify";
import { GameError, InputError } from "../../base/errors.ts";
import type { Game } from "../../game/game.ts";
import { SUMMARY_FILE, type Summary } from "../../match/output/summary.ts";
import { REPLAY_FILE } from "../../match/replay/replay-format.ts";
import { MatchFeed } from "../live/match-feed.ts";
import { pack } from "../pictures/pages.ts";
import { SeatViews } from "../pictures/seat-views.ts";
import { matchInfo, maySee, visibleResults } from "../runs/match-info.ts";
import { Recent } from "../runs/recent.ts";
import { openRunFile, readSummary, statRunFile } from "../runs/run-files.ts";
import { logFileOf, readLog, readLogText } from "../runs/seat-log.ts";
import type { AccessPolicy, MatchAccess } from "./access.ts";
import { HttpError } from "./http-error.ts";

type Params = { id: string; seat: number; page: number };
type MatchRequest = FastifyRequest<{ Params: Params }>;

interface Opened {
  access: MatchAccess;
  feed: MatchFeed;
}

function schemaOf(url: string, summary: string): FastifySchema {
  const names = url.match(/(?<=:)\w+/g) ?? [];
  const types = names.map((name) => [name, name === "id" ? { type: "string" } : { type: "integer", minimum: 0 }]);
  const described = { summary, tags: ["matches"] };
  return { ...described, params: { type: "object", properties: Object.fromEntries(types), required: names } };
}

function sendPacked(reply: FastifyReply, packed: Buffer): FastifyReply {
  reply.type("application/json").header("vary", "accept-encoding");
  if (!/\bgzip\b/.test(String(reply.request.headers["accept-encoding"]))) return reply.send(gunzipSync(packed));
  return reply.header("content-encoding", "gzip").send(packed);
}

function asDownload(reply: FastifyReply, name: string): FastifyReply {
  return reply.header("content-disposition", `attachment; filename="${name.replace(/[^\w.-]/g, "_")}"`);
}

async function sendFile(reply: FastifyReply, folder: string, name: string, type: string): Promise<FastifyReply> {
  const file = await openRunFile(folder, name);
  if (!file) throw new HttpError(404, "not_found", `This match has no ${name}.`);
  return asDownload(reply, name).type(type).send(file.createReadStream());
}

async function openFeed(folder: string): Promise<MatchFeed> {
  const feed = await MatchFeed.open(folder).catch((error: unknown) => {
    throw error instanceof InputError ? new HttpError(422, "unreadable", error.message) : error;
  });
  void feed?.follow();
  if (feed) return feed;
  if (await statRunFile(folder, SUMMARY_FILE)) throw new HttpError(404, "not_kept", "This match has no replay.");
  throw new HttpError(409, "not_started", "This match has not begun yet.");
}

function checkSeat({ access, feed }: Opened, seat: number): void {
  if (seat >= feed.header.bots.length) throw new HttpError(404, "not_found", "This match has no such seat.");
  if (!maySee(access, seat)) throw new HttpError(403, "forbidden", "Only the bot's own team can see this.");
}

async function rulesOf(feed: MatchFeed, policy: AccessPolicy): Promise<Game> {
  try {
    const game = feed.game ?? (await policy.rules?.(feed.header));
    if (game) return game;
  } catch (error) {
    if (!(error instanceof GameError || error instanceof InputError)) throw error;
    throw new HttpError(422, "no_rules", error.message);
  }
  throw new HttpError(
    422,
    "no_rules",
    "This server does not have the game's rules, which it needs to rebuild a bot's view.",
  );
}

/** `/api/matches/:id` and all below it. */
export async function matchRoutes(app: FastifyInstance, { policy }: { policy: AccessPolicy }): Promise<void> {
  const feeds = new Recent<MatchFeed>({
    spare: 8,
    inUse: (feed) => feed.broadcast.spectators > 0,
    close: (feed) => feed.close(),
  });
  app.addHook("onClose", async () => feeds.close());
  const seatViews = new WeakMap<MatchFeed, SeatViews[]>();

  async function open(request: MatchRequest): Promise<Opened> {
    const access = await policy.match(request.params.id, request);
    if (!access) throw new HttpError(404, "not_found", "There is no such match.");
    const { folder } = access;
    if (!access.live && !(await statRunFile(folder, SUMMARY_FILE))) {
      throw new HttpError(403, "not_over", "This match can be watched once it is over.");
    }
    // A match that is played again has a new file at the old path.
    const replay = await statRunFile(folder, REPLAY_FILE);
    return { access, feed: await feeds.get(`${replay?.ino} ${replay?.birthtimeMs} ${folder}`, () => openFeed(folder)) };
  }

  /** Every route is made here, so none can skip the policy. */
  function route(
    path: string,
    summary: string,
    answer: (opened: Opened, params: Params, reply: FastifyReply) => unknown,
  ): void {
    const url = `/api/matches/:id${path}`;
    app.get<{ Params: Params }>(url, { schema: schemaOf(url, summary) }, async (request, reply) => {
      const opened = await open(request);
      if ("seat" in request.params) checkSeat(opened, request.params.seat);
      return answer(opened, request.params, reply);
    });
  }

  async function downloadable({ access, feed }: Opened): Promise<Summary> {
    const summary = await readSummary(access.folder);
    if (summary && matchInfo(feed.header, summary, access).download) return summary;
    throw new HttpError(403, "forbidden", "You are not allowed to download this match's files at the moment.");
  }

  route("", "A match: its game, bots and result", async ({ access, feed }) =>
    matchInfo(feed.header, await readSummary(access.folder), access),
  );
  route("/events", "The match's timeline and latest scene, as server-sent events", ({ feed }, _params, reply) =>
    feed.broadcast.join(reply.request, reply),
  );
  route("/pictures/:page", "What a spectator sees, a page of turns at a time", ({ feed }, { page }, reply) =>
    sendPacked(reply, feed.packedPictures(page)),
  );
  route(
    "/seats/:seat/pictures/:page",
    "What one bot saw, a page of turns at a time",
    async ({ feed }, { seat, page }, reply) => {
      const views = seatViews.get(feed) ?? [];
      seatViews.set(feed, views);
      views[seat] ??= new SeatViews(feed, await rulesOf(feed, policy), seat);
      return sendPacked(reply, await views[seat].packed(page));
    },
  );
  route(
    "/seats/:seat/log",
    "One bot's log, by turn and channel",
    async ({ feed, access: { redact } }, { seat }, reply) => {
      const lines = await readLog(feed.folder, feed.header, seat);
      return sendPacked(
        reply,
        pack(JSON.stringify(redact ? lines.map((line) => ({ ...line, text: redact(line.text) })) : lines)),
      );
    },
  );
  route("/seats/:seat/log.txt", "One bot's log file", async ({ feed, access: { redact } }, { seat }, reply) => {
    const [name, type] = [logFileOf(feed.header, seat), "text/plain; charset=utf-8"];
    const text = redact && (await readLogText(feed.folder, feed.header, seat));
    return redact && text
      ? asDownload(reply, name).type(type).send(redact(text))
      : sendFile(reply, feed.folder, name, type);
  });
  route(`/${REPLAY_FILE}`, "The replay file", async (opened, _params, reply) => {
    await downloadable(opened);
    return sendFile(reply, opened.access.folder, REPLAY_FILE, "application/gzip");
  });
  route(`/${SUMMARY_FILE}`, "The summary file", async (opened, _params, reply) => {
    const summary = await downloadable(opened);
    asDownload(reply, SUMMARY_FILE);
    return { ...summary, folder: null, bots: visibleResults(summary, opened.access) };
  });
}
