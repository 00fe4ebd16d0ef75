import type { FastifyReply, FastifyRequest } from "fastify";
import type { Account, Login } from "../api.ts";
import type { Contest } from "../contest.ts";
import { LOGIN_SECONDS, type User } from "../store/users.ts";

export const LOGIN_COOKIE: string = "sky_login";

/** A program sends its token in a header, and a browser in a cookie. */
export function tokenOf(request: FastifyRequest): string | undefined {
  return /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1] ?? request.cookies[LOGIN_COOKIE];
}

/** Looked up again each time, so that a user who is removed in mid-request does nothing more. */
export function callerOf({ store }: Contest, request: FastifyRequest): User | undefined {
  const token = tokenOf(request);
  return token ? store.users.byToken(token) : undefined;
}

/** Whether `user` may see and change what belongs to the user with this id. */
export function actsFor(user: User | undefined, owner: number | null): boolean {
  return user !== undefined && (user.admin === 1 || user.id === owner);
}

export function describeAccount(contest: Contest, user: User): Account {
  const { id, name, created } = user;
  return { id, name, admin: user.admin === 1, slots: contest.slotsOf(user), created };
}

export function signIn(contest: Contest, user: User, reply: FastifyReply): Login {
  const token = contest.store.users.signIn(user);
  const secure = contest.config.url?.startsWith("https:") || reply.request.protocol === "https";
  reply.setCookie(LOGIN_COOKIE, token, {
    path: contest.config.base || "/",
    httpOnly: true,
    sameSite: "lax",
    secure,
    maxAge: LOGIN_SECONDS,
  });
  return { token, user: describeAccount(contest, user) };
}
