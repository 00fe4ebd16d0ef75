import * as z from "zod";
import { HttpError } from "../../viewer/http/http-error.ts";
import { account, login, type Profile, profile } from "../api.ts";
import { describeBotEntry } from "../describe-bots.ts";
import { nameKey } from "../names.ts";
import { hashPassword, passwordFits, tokenHash } from "../secrets.ts";
import { isHealthy } from "../store/bots.ts";
import type { User } from "../store/users.ts";
import { actsFor, describeAccount, LOGIN_COOKIE, signIn, tokenOf } from "./caller.ts";
import { idOf, type RouteContext } from "./router.ts";

export const password: z.ZodString = z.string().max(1000);
const credentials = z.strictObject({ name: z.string().max(1000), password });

export function accountRoutes({ route, arena, contest, limits }: RouteContext, adminToken: string | undefined): void {
  const { users, bots, messages } = contest.store;
  let adminHash = adminToken && tokenHash(adminToken);

  /** Returns the user as they are once the slow check is over. */
  async function authenticate(user: User, given: string): Promise<User> {
    const current = (await passwordFits(given, user.password)) && users.get(user.name);
    if (current && current.password === user.password) return current;
    throw new HttpError(403, "wrong_password", "The password is wrong.");
  }

  route(
    "POST /api/setup",
    {
      summary: "Create an admin, using the token from the one-time link",
      access: "anyone",
      body: credentials.extend({ token: z.string() }),
      answer: login,
    },
    async ({ body, reply }) => {
      const requireLink = (): void => {
        if (tokenHash(body.token) === adminHash) return;
        throw new HttpError(
          403,
          "link_invalid",
          "This link has been used or has expired. sky serve --admin-link prints a new one.",
        );
      };
      await limits.signIns(reply);
      requireLink();
      const hash = await hashPassword(body.password);
      requireLink();
      // An admin who lost their password keeps their name.
      const known = users.find(body.name);
      const user = known?.admin ? known : users.add(body.name, hash, { admin: true });
      users.setPassword(user, hash);
      adminHash = undefined;
      return signIn(contest, user, reply);
    },
  );

  route(
    "POST /api/register",
    {
      summary: "Create an account, if registration is open",
      access: "anyone",
      body: credentials.extend({
        code: z.string().max(1000).default("").describe("The join code, if the contest has one"),
      }),
      answer: login,
    },
    async ({ body, reply }) => {
      if (!contest.switches.registration) {
        throw new HttpError(403, "registration_closed", "Registration is closed. Ask the organiser for an account.");
      }
      await limits.signIns(reply);
      const code = contest.terms["join-code"];
      if (code !== null && tokenHash(nameKey(code)) !== tokenHash(nameKey(body.code))) {
        const why = body.code.trim() === "" ? "This contest needs a join code." : "The join code is wrong.";
        throw new HttpError(403, "wrong_code", `${why} Ask the organiser for it.`);
      }
      const name = users.freeName(body.name);
      return signIn(contest, users.add(name, await hashPassword(body.password)), reply);
    },
  );

  route(
    "POST /api/login",
    { summary: "Sign in", access: "anyone", body: credentials, answer: login },
    async ({ body, reply }) => {
      await limits.signIns(reply);
      const known = users.get(body.name);
      const forgive = await limits.guess(reply, known);
      const user = await authenticate(known, body.password);
      const answer = signIn(contest, user, reply);
      await forgive();
      return answer;
    },
  );

  route(
    "POST /api/logout",
    { summary: "Sign out. You stay in any games that you have joined", access: "user" },
    ({ reply }) => {
      users.signOut(tokenOf(reply.request) ?? "");
      reply.clearCookie(LOGIN_COOKIE, { path: contest.config.base || "/" });
    },
  );

  route(
    "POST /api/password",
    {
      summary: "Change your password, and sign out everywhere else",
      access: "user",
      body: z.strictObject({ current: password, password }),
      answer: login,
    },
    async ({ user, body, reply }) => {
      await limits.signIns(reply);
      const forgive = await limits.guess(reply, user);
      const hash = await hashPassword(body.password);
      users.setPassword(await authenticate(user, body.current), hash);
      const answer = signIn(contest, user, reply);
      await forgive();
      return answer;
    },
  );

  route(
    "PATCH /api/users/:name",
    {
      summary: "Rename your team. This ends its game sessions",
      access: "user",
      body: credentials.pick({ name: true }),
      answer: account,
    },
    async ({ user: caller, params, body }) => {
      const user = users.get(params.name);
      if (!actsFor(caller, user.id)) throw new HttpError(403, "forbidden", "You can only rename your own team.");
      return describeAccount(contest, { ...user, name: await arena.renameUser(user, body.name) });
    },
  );

  route("DELETE /api/messages/:id", { summary: "Dismiss one of your messages", access: "user" }, ({ user, params }) =>
    messages.remove(user.id, idOf(params.id)),
  );

  route(
    "GET /api/users/:name",
    { summary: "A team's profile", access: "anyone", answer: profile },
    ({ user: caller, params }): Profile => {
      const user = users.get(params.name);
      const maySeePrivate = actsFor(caller, user.id);
      const owned = bots.ownedBy(user.id).filter(({ game }) => contest.config.games.has(game));
      const ratings = owned.filter(isHealthy).map((bot) => describeBotEntry(contest, bot).rating);
      return {
        name: user.name,
        created: user.created,
        best: ratings.sort((a, b) => b.value - a.value)[0] ?? null,
        matches: owned.reduce((sum, { matches }) => sum + matches, 0),
        slots: maySeePrivate ? contest.slotsOf(user) : null,
        bots: owned.filter((bot) => maySeePrivate || isHealthy(bot)).map((bot) => describeBotEntry(contest, bot)),
      };
    },
  );
}
