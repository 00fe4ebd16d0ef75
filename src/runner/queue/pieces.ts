// A large value as the fields of a hash. Redis closes the connection if a command exceeds its limits, which may be as
// low as 1 MB.
import type { Redis } from "ioredis";

export const PIECE_BYTES: number = 512 * 1024;

/** One script, so that no piece is ever there without its time to live. */
const PUT: string = `
  redis.call("HSET", KEYS[1], ARGV[1], ARGV[2])
  redis.call("PEXPIRE", KEYS[1], ARGV[3])`;

/** One piece at a time, which lets other commands in between. Sending a piece twice does no harm. */
export async function putPieces(redis: Redis, key: string, bytes: Buffer, lifeMs: number): Promise<void> {
  const count = Math.ceil(bytes.length / PIECE_BYTES);
  try {
    for (let index = 0; index < count; index++) {
      await redis.eval(PUT, 1, key, index, bytes.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES), lifeMs);
    }
    await redis.eval(PUT, 1, key, "count", count, lifeMs);
  } catch (error) {
    // Most likely Redis is full, and the pieces would keep it so.
    await redis.del(key);
    throw error;
  }
}

/** How many pieces there are if all are there, and otherwise 0. Renews their expiry time. */
export async function countPieces(redis: Redis, key: string, lifeMs: number): Promise<number> {
  const [count, fields] = await Promise.all([redis.hget(key, "count"), redis.hlen(key), redis.pexpire(key, lifeMs)]);
  return fields === Number(count) + 1 ? Number(count) : 0;
}

/** Returns nothing unless all the pieces are there. */
export async function getPieces(redis: Redis, key: string, lifeMs: number): Promise<Buffer | undefined> {
  const count = await countPieces(redis, key, lifeMs);
  const pieces: Buffer[] = [];
  while (pieces.length < count) {
    const [piece] = await Promise.all([redis.hgetBuffer(key, String(pieces.length)), redis.pexpire(key, lifeMs)]);
    if (!piece) return undefined;
    pieces.push(piece);
  }
  return count > 0 ? Buffer.concat(pieces) : undefined;
}
