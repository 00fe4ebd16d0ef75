import { isUtf8 } from "node:buffer";
import * as z from "zod";
import { HttpError } from "../../viewer/http/http-error.ts";
import { accepted, botDetails, type VersionSource, versionSource } from "../api.ts";
import type { Contest } from "../contest.ts";
import { describeBotDetails, describeVersion } from "../describe-bots.ts";
import { cleanName } from "../names.ts";
import { Refusal } from "../refusal.ts";
import type { Bot } from "../store/bots.ts";
import type { User } from "../store/users.ts";
import type { Version } from "../store/versions.ts";
import { MAX_FILES, submissionSchema, type UploadedFile } from "../submissions/upload.ts";
import { actsFor } from "./caller.ts";
import { idOf, type RouteContext } from "./router.ts";

const botChanges = z.strictObject({
  color: z
    .string()
    .regex(/^#[\da-f]{6}$/i, "expected a colour such as #2f7de1")
    .optional(),
  version: z.int().optional().describe("Makes this version the active one. Its status must be ok"),
  name: z.string().optional(),
  entry: z.boolean().optional().describe("Makes it your team's entry in the final"),
});

export function requireBot({ store, config }: Contest, id: string): Bot {
  const bot = store.bots.find(idOf(id));
  if (bot && config.games.has(bot.game)) return bot;
  throw new HttpError(404, "bot_not_found", "There is no such bot. It may have been deleted.");
}

/** For a request that carries a bot: room for JSON's escapes or base64, and for the paths. */
export const uploadLimit = ({ config }: Contest): number => 3 * config.quotas.upload + MAX_FILES * 300;

function describeFile({ path, content }: UploadedFile): VersionSource["files"][number] {
  const bytes = Buffer.from(content, "base64");
  return { path, bytes: bytes.length, text: isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : null };
}

export function botRoutes({ route, arena, contest, limits }: RouteContext): void {
  const { bots, versions } = contest.store;

  function ownBot(user: User, id: string): Bot {
    const bot = requireBot(contest, id);
    if (actsFor(user, bot.user_id)) return bot;
    throw new HttpError(403, "forbidden", "This bot belongs to another team.");
  }

  function rename(bot: Bot, given: string): void {
    const name = cleanName(given);
    if ((bots.named(bot.game, bot.user_id, name) ?? bot).id === bot.id) bots.rename(bot, name);
    else throw new Refusal("name_taken", `Another of your bots is called "${name}".`);
  }

  function versionOf(bot: Bot, number: number): Version {
    const version = versions.find(bot.id, number);
    if (version) return version;
    throw new HttpError(404, "version_not_found", `${bot.name} has no such version.`);
  }

  route(
    "POST /api/bots",
    {
      summary: "Submit a bot, or a new version of one. It is checked in the background",
      access: "user",
      body: submissionSchema,
      answer: accepted,
      bodyLimit: uploadLimit(contest),
    },
    ({ user, body, reply }) => arena.submissions.accept(user, body, () => limits.builds(reply)),
  );

  route("GET /api/bots/:id", { summary: "A bot", access: "anyone", answer: botDetails }, ({ user, params }) => {
    const bot = requireBot(contest, params.id);
    return describeBotDetails(contest, bot, actsFor(user, bot.user_id));
  });

  route(
    "GET /api/bots/:id/versions/:number",
    {
      summary: "A version of your bot, with its source and the result of its check",
      access: "user",
      answer: versionSource,
    },
    ({ user, params }): VersionSource => {
      const version = versionOf(ownBot(user, params.id), idOf(params.number));
      return { ...describeVersion(contest, version), files: versions.files(version).map(describeFile) };
    },
  );

  route(
    "PATCH /api/bots/:id",
    {
      summary: "Rename or recolour your bot, enter it in the final, or choose its active version",
      access: "user",
      body: botChanges,
    },
    ({ user, params, body }) => {
      const bot = ownBot(user, params.id);
      const { name, color, entry, version } = body;
      const isSwitch = version !== undefined && version !== bot.active;
      if (!user.admin && (isSwitch || entry !== undefined)) contest.requireUnfrozen(bot.game);
      if (bot.user_id === null && (name ?? entry) !== undefined) {
        throw new HttpError(
          409,
          "house_bot",
          "A house bot is named in the configuration, and cannot be a team's entry.",
        );
      }
      contest.store.database.transaction(() => {
        if (isSwitch) {
          const { status } = versionOf(bot, version);
          if (status !== "ok") throw new Refusal("version_not_ok", `Version ${version} cannot play: ${status}.`);
          bots.activate(bot.id, version);
        }
        if (name !== undefined) rename(bot, name);
        if (entry !== undefined) bots.choose(bot, entry);
        if (color) bots.setColor(bot.id, color.toLowerCase());
      });
    },
  );

  route(
    "DELETE /api/bots/:id",
    { summary: "Delete your bot and its versions", access: "user" },
    async ({ user, params }) => {
      const bot = ownBot(user, params.id);
      if (!user.admin) contest.requireUnfrozen(bot.game);
      if (bot.user_id === null)
        throw new HttpError(
          409,
          "house_bot",
          "A house bot cannot be deleted. Disable it, or remove it from the configuration.",
        );
      const unused = versions.of(bot.id).filter(({ id }) => !arena.busyVersions.has(id));
      bots.remove(bot.id);
      for (const { id } of unused) await contest.store.discard("versions", id);
    },
  );
}
