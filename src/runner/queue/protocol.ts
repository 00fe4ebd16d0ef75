// What coordinators and workers say to each other. Only the two kinds of presence are read across versions of Sky.
import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { skyVersion } from "../../base/package.ts";
import type { BotSpec } from "../../bot/spec.ts";
import type { MatchPlan, RefereeSource } from "../../match/plan.ts";
import type { MatchJob, Outcome } from "../runner.ts";
import { type Archive, pack, unpack } from "./archive.ts";
import { getPieces, PIECE_BYTES, putPieces } from "./pieces.ts";

export const KEY_PREFIX: string = "sky";
/** How often each side announces its presence, and how long an announcement stays valid. */
export const PULSE_MS: number = 500;
const PRESENCE_MS: Record<Role, number> = { coordinator: 10_000, worker: 4000 };
/** What a killed process leaves in Redis is gone after this. */
export const LEFTOVER_TTL_MS: number = 60_000;

/** Raise it whenever a worker from before would misread an order, or leave a part of it out. */
const REVISION: number = 2;

/** What two sides must have in common. */
export const queueVersion = (): string => `${skyVersion()}+queue.${REVISION}`;
/** Each version has a queue of its own, so a worker never even takes a match that it might play differently. */
export const queueName = (): string => `matches-${queueVersion()}`;
export const inboxKey = (coordinator: string): string => `${KEY_PREFIX}:inbox:${coordinator}`;
export const parcelKey = (coordinator: string, hash: string): string => `${KEY_PREFIX}:parcel:${coordinator}:${hash}`;

const piecesKey = (id: string): string => `${KEY_PREFIX}:pieces:${id}`;

/** The parts of a plan that may be large. */
export type Terms = Pick<MatchPlan, "options" | "hidden">;

/** A value itself, or if it is large the hash of a parcel with its JSON. */
export type OrParcel<Value> = Value | { hash: string };

/**
 * The data of a BullMQ job. Bots and a user's game are named by the hash of a parcel, which a worker fetches only once.
 * A parcel is a large value stored in Redis under its hash.
 */
export interface Order extends Pick<MatchPlan, "seed" | "settings">, Pick<MatchJob, "hangAfter" | "live" | "pace"> {
  coordinator: string;
  task: number;
  game:
    | { kind: "built-in"; name: string }
    | { kind: "module"; name: string; path: string; hash: string }
    | (RefereeSource & { hash: string });
  terms: OrParcel<Terms>;
  /** `hash` is that of a bot's files, and its `path` is the name of the file or folder alone. */
  bots: { hash: string; spec: OrParcel<BotSpec> }[];
  keep: "all" | "faults" | "none";
  /** Workers that have handed it back. */
  declined: string[];
}

/** The head of an archive in a coordinator's inbox. An `attempt` is one try at a task by one worker. */
export type Message =
  | { kind: "need"; hash: string }
  | { kind: "replay"; task: number; attempt: string; offset: number }
  | { kind: "outcome"; task: number; attempt: string; worker: string; outcome: Outcome };

export interface Presences {
  /** `playing` are ids of jobs. With `trouble` it can take no more. */
  worker: { id: string; sky: string; name: string; jobs: number; playing?: string[]; trouble?: string | undefined };
  /** Of the tasks below `next`, only those that are `wanted` need to be played. */
  coordinator: { id: string; sky: string; wanted: number[]; next: number };
}

type Role = keyof Presences;

const rosterKey = (role: Role): string => `${KEY_PREFIX}:${role}s`;
export const presenceKey = (role: Role, id: string): string => `${KEY_PREFIX}:${role}:${id}`;

export async function announce<Own extends Role>(redis: Redis, role: Own, presence: Presences[Own]): Promise<void> {
  await Promise.all([
    redis.set(presenceKey(role, presence.id), JSON.stringify(presence), "PX", PRESENCE_MS[role]),
    redis.sadd(rosterKey(role), presence.id),
    redis.pexpire(rosterKey(role), LEFTOVER_TTL_MS),
  ]);
}

export async function withdraw(redis: Redis, role: Role, id: string): Promise<void> {
  await Promise.all([redis.del(presenceKey(role, id)), redis.srem(rosterKey(role), id)]);
}

export async function listPresent<Other extends Role>(redis: Redis, role: Other): Promise<Presences[Other][]> {
  const ids = await redis.smembers(rosterKey(role));
  if (ids.length === 0) return [];
  const found = await redis.mget(ids.map((id) => presenceKey(role, id)));
  const gone = ids.filter((_, index) => found[index] === null);
  if (gone.length > 0) await redis.srem(rosterKey(role), gone);
  return found.flatMap((text) => (text === null ? [] : [JSON.parse(text) as Presences[Other]]));
}

const POST: string = `
  if redis.call("EXISTS", KEYS[1]) == 0 then return 0 end
  redis.call("RPUSH", KEYS[2], ARGV[1])
  return redis.call("PEXPIRE", KEYS[2], ARGV[2])`;

/** A placeholder in an inbox for a message that is too large for one command. */
interface Pointer {
  kind: "pieces";
  id: string;
}

/** Leaves nothing for a coordinator that has gone. */
export async function post(redis: Redis, coordinator: string, archive: Buffer): Promise<void> {
  const keys = [presenceKey("coordinator", coordinator), inboxKey(coordinator)];
  const send = async (bytes: Buffer): Promise<boolean> =>
    (await redis.eval(POST, keys.length, ...keys, bytes, LEFTOVER_TTL_MS)) === 1;
  if (archive.length <= PIECE_BYTES) {
    await send(archive);
    return;
  }
  const id = randomUUID();
  await putPieces(redis, piecesKey(id), archive, LEFTOVER_TTL_MS);
  if (!(await send(pack<Pointer>({ kind: "pieces", id })))) await redis.del(piecesKey(id));
}

/** The message that an entry of an inbox holds, or points to. */
export async function openPost(redis: Redis, entry: Buffer): Promise<Archive<Message>> {
  const archive = unpack<Message | Pointer>(entry);
  if (archive.head.kind !== "pieces") return archive as Archive<Message>;
  const key = piecesKey(archive.head.id);
  const whole = await getPieces(redis, key, LEFTOVER_TTL_MS);
  await redis.del(key);
  if (!whole) throw new Error("Redis has lost a part of it");
  return unpack(whole);
}
