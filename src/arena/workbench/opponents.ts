import { InputError } from "../../base/errors.ts";
import { didYouMean, excerpt } from "../../base/text.ts";
import type { Contest } from "../contest.ts";
import { nameKey } from "../names.ts";
import { Refusal } from "../refusal.ts";
import { type Bot, isHealthy } from "../store/bots.ts";
import type { User } from "../store/users.ts";
import type { Version } from "../store/versions.ts";
import type { RunRequest } from "./run-api.ts";

const fullName = ({ owner, name }: Bot): string => `${owner ?? "house"}/${name}`;

/** A bare name means the team's own bot first, then a house bot, and then another team's. */
function byName({ store }: Contest, bots: readonly Bot[], user: User, wanted: string): Bot | undefined {
  const key = nameKey(wanted);
  const fits = bots.filter((bot) => [bot.name, fullName(bot), store.bots.label(bot)].map(nameKey).includes(key));
  const near = fits.find(({ user_id }) => user_id === user.id) ?? fits.find(({ user_id }) => user_id === null);
  if (near || fits.length < 2) return near ?? fits[0];
  throw new InputError(
    `Several teams have a bot with that name. Choose one: ${excerpt(fits.map(fullName).join(", "), 500)}`,
  );
}

function find(contest: Contest, user: User, game: string, against: string | number): [Bot, number?] {
  const bots = contest.store.bots
    .all()
    .filter((bot) => bot.game === game && (isHealthy(bot) || bot.user_id === user.id));
  const whole =
    typeof against === "number" ? bots.find(({ id }) => id === against) : byName(contest, bots, user, against);
  if (whole) return [whole];
  const [, name, number] = /^(.+)@v?(\d+)$/.exec(String(against)) ?? [];
  const bot = name && byName(contest, bots, user, name);
  if (bot) return [bot, Number(number)];
  const hint = didYouMean(
    String(against),
    bots.map((each) => each.name),
  );
  throw new Refusal("bot_not_found", `There is no bot "${excerpt(String(against))}" on the ${game} ladder.${hint}`);
}

/**
 * The opponents that a team's draft may play: a house bot, any good version of its own, or what another team has on the
 * ladder.
 */
export function opponentOf(contest: Contest, user: User, game: string, request: RunRequest): [Bot, Version] {
  const [bot, named] = find(contest, user, game, request.against);
  const number = request.version ?? named ?? bot.active;
  if (bot.user_id !== user.id && number !== bot.active) {
    throw new Refusal("version_not_ok", "You can only play against the active version of another team's bot.");
  }
  // While submissions are frozen, that bot is the team's entry in the final.
  if (bot.user_id !== user.id && bot.user_id !== null && contest.isFrozen(game)) {
    throw new Refusal("frozen", "You cannot play against other teams' bots while submissions are frozen.");
  }
  const version = contest.store.versions.find(bot.id, number ?? 0);
  if (version?.status === "ok") return [bot, version];
  throw new Refusal("version_not_ok", `${bot.name} has no ${number ? `version ${number}` : "version"} that can play.`);
}
