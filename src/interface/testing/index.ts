import { execa } from "execa";
import { packagePath } from "../../base/package.ts";
import { findRuntime } from "../../bot/build/runtime.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { Encoder } from "../encode.ts";
import { BOT_LANGUAGES, type LanguageName, packageBot } from "../generate.ts";
import type { Interface } from "../model.ts";

export const AUCTION = `type Coins = u16;
type Spot = struct { x: i8, y: i8 };
type Mood = enum { Calm, Bold };
type Order = enum { Wait, Bid { at: Spot, amount: Coins } };
function greet = (name: str, purse: Coins, rounds: u8);
function act = (mood: Mood, seen: [Spot], odds: [f32; 2]) -> Order;
`;

export const hex = (text: string) => Buffer.from(text.replace(/\s/g, ""), "hex");

/** Calls and a reply of AUCTION, as the original site's interactors read and write them. */
export const GREET = hex("00 03000000 5ac3a9 f401 0a");
export const ACT = hex("01 01 02000000 0102 ff03 0000003f 000000c0");
export const BID = hex("01 ff03 2c01");

export function encodeCalls({ functions }: Interface, calls: [index: number, values: unknown[]][]) {
  const encoder = new Encoder();
  for (const [index, values] of calls) encoder.call(index, functions[index].parameters, values);
  return encoder.take();
}

const tools = { preferLocal: true, localDir: packagePath() };

/** Builds a bot with its language's own line, and gives a function that runs it on some input. */
export async function buildBot(model: Interface, language: LanguageName, source: string) {
  const { files, build, run } = packageBot(model, BOT_LANGUAGES[language], source);
  const cwd = temporaryFolder(files);
  const warnings = build ? (await execa(build[0], build.slice(1), { cwd, ...tools })).stderr : "";
  return {
    warnings,
    async run(input: Uint8Array, env = {}) {
      const options = { cwd, input, env, reject: false, encoding: "buffer", stripFinalNewline: false } as const;
      const { stdout, stderr, exitCode } = await execa(
        findRuntime(run[0])?.executable ?? run[0],
        run.slice(1),
        options,
      );
      return { replies: Buffer.from(stdout), log: Buffer.from(stderr).toString(), exitCode };
    },
  };
}

/** The compiler's complaints about a folder of TypeScript that may import Sky. */
export async function typeErrors(files: Record<string, string>) {
  const compilerOptions = { typeRoots: [packagePath("node_modules/@types")], noUnusedLocals: false };
  const config = { extends: packagePath("tsconfig.json"), compilerOptions, include: ["."] };
  const cwd = temporaryFolder({ ...files, "tsconfig.json": JSON.stringify(config) });
  const { stdout } = await execa("tsc", ["--pretty", "false"], { cwd, reject: false, ...tools });
  return stdout.split("\n").filter((line) => /^\S/.test(line));
}
