import * as z from "zod";

const WORD_PART: RegExp = /\s+|"((?:[^"\\]|\\.)*)"|'([^']*)'|\\(.)|([^\s"'\\]+)|./gs;

/** Splits a line into words as a shell would, quotes included, or says why it cannot. Nothing is expanded. */
export function splitLine(line: string): string[] | string {
  const words: string[] = [];
  let word: string | undefined;
  for (const [part, double, single, escaped, bare] of line.matchAll(WORD_PART)) {
    if (part.trim() === "") {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    const text = double?.replace(/\\(["\\])/g, "$1") ?? single ?? escaped ?? bare;
    if (text === undefined) return `the line has a ${part} that is never closed.`;
    if (word === undefined && bare !== undefined && /^(&&|\|\|?|;|\d?>>?|<)$/.test(bare)) {
      return `${bare} needs a shell, but the line is not run in one. Write [sh, -c, "the line"], or use a script.`;
    }
    word = (word ?? "") + text;
  }
  return word === undefined ? words : [...words, word];
}

const word: z.ZodString = z
  .string()
  .refine((text) => !text.includes("\0"), "an argument cannot contain a NUL character.");

const words: z.ZodType<string[]> = z.union([word, z.array(word)]).transform((input, context) => {
  const result = typeof input === "string" ? splitLine(input) : input;
  if (typeof result !== "string") return result;
  context.issues.push({ code: "custom", input, message: result });
  return z.NEVER;
});

const command: z.ZodType<string[]> = words.refine((list) => Boolean(list[0]), "the command is empty.");

/** Left untyped, because the file reader would otherwise turn the string `off` into `false`. */
const param: z.ZodType<unknown> = z
  .unknown()
  .refine((value) => value !== null, "the value is missing.")
  .refine((value) => z.json().safeParse(value).success, "a number must be finite.");

/** Everything that a `bot.yaml`, which is untrusted, is allowed to set. */
export const botFileSchema = z.strictObject({
  run: command
    .optional()
    .describe(
      "The command that starts a bot in a folder: a list of arguments, or a string that is split into arguments. No shell is used.",
    ),
  build: command.optional().describe("The command that builds a bot in a folder. It runs in the sandbox."),
  args: words.optional().describe("Arguments for the bot."),
  env: z.record(z.string(), word).optional().describe("Environment variables for the bot, inside the sandbox."),
  params: z
    .record(z.string(), param)
    .optional()
    .describe("Parameters for the bot. They are sent in init_bot, and replace {name} in args and env."),
  transport: z.enum(["stdio", "fifo", "zmq"]).optional(),
  protocol: z
    .string()
    .trim()
    .optional()
    .describe("The protocol that the bot speaks: sky, or another protocol that the game offers."),
});

export type BotSettings = z.output<typeof botFileSchema>;
