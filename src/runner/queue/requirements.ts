// What Sky needs of a Redis. Each function throws an error whose message says what to change.
import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { messageOf } from "../../base/errors.ts";
import { KEY_PREFIX } from "./protocol.ts";

const OLDEST: string = "6.2";

/** One write to each kind of key that Sky and BullMQ use. It leaves the kinds that block for `requirePermissions`. */
const TRIAL: string = `
  for _, write in ipairs({{"SET", 1}, {"SADD", 1}, {"RPUSH", 1}, {"HSET", 1, 1}, {"ZADD", 1, 1}, {"XADD", "*", 1, 1}}) do
    redis.call(write[1], KEYS[1], unpack(write, 2))
    redis.call("DEL", KEYS[1])
  end`;

/** Its settings can change while it runs, so this is worth asking again. */
export async function requireSettings(redis: Redis): Promise<void> {
  const info = await redis.info().catch((error: Error) => {
    if (error.name !== "ReplyError") throw error;
    throw new Error(`it must allow the INFO command, with which Sky checks its settings (${messageOf(error).trim()})`);
  });
  const field = (name: string): string | undefined => new RegExp(`^${name}:(.*?)\r?$`, "m").exec(info)?.[1];
  const [version = OLDEST, policy = "noeviction"] = [field("redis_version"), field("maxmemory_policy")];
  if (version.localeCompare(OLDEST, "en", { numeric: true }) < 0) {
    throw new Error(`it has version ${version}, and Sky needs ${OLDEST} or later`);
  }
  if (policy !== "noeviction") {
    throw new Error(`its maxmemory-policy is ${policy}, so it may drop matches. Set that to noeviction`);
  }
  if (field("cluster_enabled") === "1") throw new Error("it is part of a cluster, and Sky needs a single server");
  if (field("role") === "slave") throw new Error("it is a replica. Give the address of its primary");
}

/** Tries a command of each kind, on a key of its own. A Redis that is full or cannot save refuses them too. */
export async function requirePermissions(redis: Redis): Promise<void> {
  const key = `${KEY_PREFIX}:trial:${randomUUID()}`;
  // An element is there for each command that would block, and takes the key with it.
  await Promise.all([
    redis.eval(TRIAL, 1, key),
    redis.rpush(key, 1),
    redis.blpop(key, 1),
    redis.zadd(key, 1, 1),
    redis.bzpopmin(key, 1),
  ]).catch(async (error: unknown) => {
    await Promise.allSettled([redis.del(key)]);
    if (!/NOPERM|ACL|can't run this command/.test(messageOf(error))) throw error;
    throw new Error(`its user needs the permissions ~${KEY_PREFIX}:* +@all -@dangerous +info (${messageOf(error)})`);
  });
}
