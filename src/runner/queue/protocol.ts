// What coordinators and workers say to each other. Only the two kinds of presence are read across versions of Sky.
import type { Redis } from "ioredis";
import { skyVersion } from "../../base/package.ts";
import type { BotSpec } from "../../bot/spec.ts";
import type { MatchPlan } from "../../match/plan.ts";
import type { MatchJob, Outcome } from "../runner.ts";

export const KEY_PREFIX: string = "sky";
/** How often each side says that it is there, and for how long that is believed. */
export const PULSE_MS: number = 500;
const PRESENCE_MS: number = 10_000;
/** What a killed process leaves in Redis is gone after this. */
export const LITTER_MS: number = 60_000;

/** Each version has a queue of its own, so a worker never even takes a match that it might play differently. */
export const queueName = (): string => `matches-${skyVersion()}`;
export const inboxKey = (coordinator: string): string => `${KEY_PREFIX}:inbox:${coordinator}`;
export const parcelKey = (coordinator: string, hash: string): string => `${KEY_PREFIX}:parcel:${coordinator}:${hash}`;

/** The data of a BullMQ job. Bots and a user's game are named by the hash of a parcel, which a worker asks for once. */
export interface Order
  extends Pick<MatchPlan, "options" | "seed" | "settings">,
    Pick<MatchJob, "hangAfter" | "live" | "pace"> {
  coordinator: string;
  task: number;
  game: { kind: "built-in"; name: string } | { kind: "module"; name: string; path: string; hash: string };
  /** `path` is the name of the file or folder alone. */
  bots: (BotSpec & { hash: string })[];
  keep: "all" | "faults" | "none";
  /** Workers that have handed it back. */
  declined: string[];
}

/** The head of an archive in a coordinator's inbox. An `attempt` is one playing of a task by one worker. */
export type Message =
  | { kind: "need"; hash: string }
  | { kind: "replay"; task: number; attempt: string; offset: number }
  | { kind: "outcome"; task: number; attempt: string; worker: string; outcome: Outcome };

export interface Presences {
  worker: { id: string; sky: string; name: string; jobs: number };
  /** Of the tasks below `next`, only those that are `wanted` need to be played. */
  coordinator: { id: string; sky: string; wanted: number[]; next: number };
}

type Role = keyof Presences;

const rosterKey = (role: Role): string => `${KEY_PREFIX}:${role}s`;
export const presenceKey = (role: Role, id: string): string => `${KEY_PREFIX}:${role}:${id}`;

export async function announce<Own extends Role>(redis: Redis, role: Own, presence: Presences[Own]): Promise<void> {
  await Promise.all([
    redis.set(presenceKey(role, presence.id), JSON.stringify(presence), "PX", PRESENCE_MS),
    redis.sadd(rosterKey(role), presence.id),
    redis.pexpire(rosterKey(role), LITTER_MS),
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

/** Leaves nothing for a coordinator that has gone, and says whether it was there. */
export async function post(redis: Redis, coordinator: string, archive: Buffer): Promise<boolean> {
  const keys = [presenceKey("coordinator", coordinator), inboxKey(coordinator)];
  return (await redis.eval(POST, keys.length, ...keys, archive, LITTER_MS)) === 1;
}
