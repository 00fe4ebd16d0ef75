import { InputError, MachineError, messageOf } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import type { ErrorBody } from "../../viewer/api.ts";

const ANSWER_MS: number = 120_000;

/** Normalises an address as people copy it: that of any page, or without its scheme. */
function parseAddress(given: string): URL {
  const text = given.includes("://") ? given.trim() : `http://${given.trim()}`;
  if (URL.canParse(text) && /^https?:$/.test(new URL(text).protocol)) return new URL(text);
  throw new InputError(`"${excerpt(given)}" is not an arena's address, such as https://arena.example.org.`);
}

/** Finds an arena's base URL. It may be hosted under a path, which each of its pages declares. */
export async function arenaAddress(given: string, signal?: AbortSignal): Promise<string> {
  const { origin, pathname } = parseAddress(given);
  if (pathname === "/") return origin;
  const page = await send({ arena: origin, signal }, pathname);
  const base = /<html data-base="([\w./~-]*)"/.exec(await page.text())?.[1];
  // A proxy may answer a folder's path with a redirect, and an arena of the first release declares no path.
  return origin + (base ?? (page.ok ? "" : pathname.replace(/\/+$/, "")));
}

export interface Connection {
  arena: string;
  token?: string | undefined;
  signal?: AbortSignal | undefined;
}

/** A redirect is never followed: it could take a password elsewhere. */
function send({ arena, token, signal }: Connection, path: string, body?: unknown): Promise<Response> {
  return fetch(arena + path, {
    method: body === undefined ? "GET" : "POST",
    headers: { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) },
    body: JSON.stringify(body),
    redirect: "manual",
    signal: AbortSignal.any([AbortSignal.timeout(ANSWER_MS), ...(signal ? [signal] : [])]),
  }).catch((error: Error) => {
    signal?.throwIfAborted();
    throw new MachineError(`The arena at ${arena} is not responding: ${messageOf(error.cause ?? error)}`);
  });
}

/** A GET, or a POST with `body`. */
export async function callArena<Answer>(connection: Connection, path: string, body?: unknown): Promise<Answer> {
  const { arena } = connection;
  const response = await send(connection, path, body);
  const moved = response.headers.get("location");
  if (moved) throw new InputError(`${arena} has moved to ${excerpt(moved, 200)}. Use that address if you trust it.`);
  const answer = (await response.json().catch(() => undefined)) as (Answer & Partial<ErrorBody>) | undefined;
  if (response.ok && answer) return answer;
  if (answer?.error?.message && response.status < 500) throw new InputError(answer.error.message);
  if (response.status === 413) throw new InputError(`The bot is too large for the proxy in front of ${arena}.`);
  if (response.status >= 500) throw new MachineError(`The arena at ${arena} failed with status ${response.status}.`);
  throw new InputError(`${arena} is not a Sky arena: it answered ${path} with status ${response.status}.`);
}
