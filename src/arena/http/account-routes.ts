import * as z from "zod";
import { HttpError } from "../../viewer/http/http-error.ts";
import { login, type Profile, profile } from "../api.ts";
import { describeBotEntry } from "../describe-bots.ts";
import { hashPassword, passwordFits, tokenHash } from "../secrets.ts";
import { isHealthy } from "../store/bots.ts";
import type { User } from "../store/users.ts";
import { actsFor, LOGIN_COOKIE, signIn, tokenOf } from "./caller.ts";
import type { RouteContext } from "./router.ts";

export const password: z.ZodString = z.string().max(1000);
const credentials = z.strictObject({ name: z.string().max(1000), password });

export function accountRoutes({ route, contest, limits }: RouteContext, adminToken: string | undefined): void {
  const { users, bots } = contest.store;
  let adminHash = adminToken && tokenHash(adminToken);

  /** Gives the user as they are once the slow check is over. */
  async function authenticate(user: User, given: string): Promise<User> {
    const current = (await passwordFits(given, user.password)) && users.get(user.name);
    if (current && current.password === user.password) return current;
    throw new HttpError(403, "wrong_password", "The password is wrong.");
  }

  route(
    "POST /api/setup",
    {
      summary: "Make an admin, with the token of the one-time link",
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
          "This link is used or out of date. sky serve --admin-link prints one.",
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
    { summary: "Make an account, while registration is open", access: "anyone", body: credentials, answer: login },
    async ({ body, reply }) => {
      if (!contest.switches.registration) {
        throw new HttpError(403, "registration_closed", "Registration is closed. Ask the organiser for an account.");
      }
      await limits.signIns(reply);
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
      const forgive = await limits.guess(reply, known.name);
      const user = await authenticate(known, body.password);
      const answer = signIn(contest, user, reply);
      await forgive();
      return answer;
    },
  );

  route("POST /api/logout", { summary: "End this login; no game is left", access: "user" }, ({ reply }) => {
    users.signOut(tokenOf(reply.request) ?? "");
    reply.clearCookie(LOGIN_COOKIE, { path: "/" });
  });

  route(
    "POST /api/password",
    {
      summary: "Change your password, and end your other logins",
      access: "user",
      body: z.strictObject({ current: password, password }),
      answer: login,
    },
    async ({ user, body, reply }) => {
      await limits.signIns(reply);
      const forgive = await limits.guess(reply, user.name);
      const hash = await hashPassword(body.password);
      users.setPassword(await authenticate(user, body.current), hash);
      const answer = signIn(contest, user, reply);
      await forgive();
      return answer;
    },
  );

  route(
    "GET /api/users/:name",
    { summary: "A team's profile", access: "anyone", answer: profile },
    ({ user: caller, params }): Profile => {
      const user = users.get(params.name);
      const isPrivy = actsFor(caller, user.id);
      const owned = bots.ownedBy(user.id).filter(({ game }) => contest.config.games.has(game));
      const ratings = owned.filter(isHealthy).map((bot) => describeBotEntry(contest, bot).rating);
      return {
        name: user.name,
        created: user.created,
        best: ratings.sort((a, b) => b.value - a.value)[0] ?? null,
        matches: owned.reduce((sum, { matches }) => sum + matches, 0),
        slots: isPrivy ? contest.slotsOf(user) : null,
        bots: owned.filter((bot) => isPrivy || isHealthy(bot)).map((bot) => describeBotEntry(contest, bot)),
      };
    },
  );
}
