import { createHash, randomBytes, randomInt, type ScryptOptions, scrypt, timingSafeEqual } from "node:crypto";
import { usableCores } from "../runner/cores.ts";
import { Refusal } from "./refusal.ts";
import { Slots } from "./slots.ts";

const MIN_PASSWORD_LENGTH: number = 8;
/** Stored with each hash, so it can rise without locking anyone out. */
const COST: { N: number; r: number; p: number } = { N: 2 ** 15, r: 8, p: 3 };

/** For a password that Sky made up. Its 64 bits need less protection, and a roster brings hundreds at once. */
const ISSUED_COST: typeof COST = { N: 2 ** 12, r: 8, p: 1 };

/** One of Node's threads stays free for the replays that spectators read. */
const hashing: Slots = new Slots(
  Math.max(1, Math.min(usableCores(), (Number(process.env.UV_THREADPOOL_SIZE) || 4) - 1)),
);

function derive(password: string, salt: Buffer, cost: ScryptOptions): Promise<Buffer> {
  const run = (): Promise<Buffer> =>
    new Promise((resolve, reject) => {
      scrypt(password.normalize("NFKC"), salt, 32, { ...cost, maxmem: 2 ** 28 }, (error, key) =>
        error ? reject(error) : resolve(key),
      );
    });
  return hashing.run(run);
}

export async function hashPassword(password: string, cost: typeof COST = COST): Promise<string> {
  if (password.length < MIN_PASSWORD_LENGTH) {
    throw new Refusal("weak_password", `A password needs at least ${MIN_PASSWORD_LENGTH} characters.`);
  }
  const salt = randomBytes(16);
  const key = await derive(password, salt, cost);
  return ["scrypt", cost.N, cost.r, cost.p, salt.toString("base64"), key.toString("base64")].join("$");
}

export async function passwordFits(password: string, stored: string): Promise<boolean> {
  const [, N, r, p, salt = "", key = ""] = stored.split("$");
  const derived = await derive(password, Buffer.from(salt, "base64"), { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, Buffer.from(key, "base64"));
}

/** Four made-up words that can be read aloud to a team: about 64 bits. */
function fourWordPassword(): string {
  const [consonants, vowels] = ["bdfgklmnprstvz", "aeiou"];
  const word = (): string =>
    [consonants, vowels, consonants, vowels, consonants].map((letters) => letters[randomInt(letters.length)]).join("");
  return Array.from({ length: 4 }, word).join("-");
}

export async function issuePassword(): Promise<{ password: string; hash: string }> {
  const password = fourWordPassword();
  return { password, hash: await hashPassword(password, ISSUED_COST) };
}

export const newToken = (): string => randomBytes(32).toString("base64url");

/** What is stored in a token's place, so that a copy of the database signs nobody in. */
export const tokenHash = (token: string): string => createHash("sha256").update(token).digest("hex");
