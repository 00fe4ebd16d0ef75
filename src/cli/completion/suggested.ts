import type { Argument, Command, Option } from "commander";

type Words = () => readonly string[] | Promise<readonly string[]>;

const suggested: WeakMap<Option | Argument, Words> = new WeakMap();

/** Names the words that Tab offers for a flag or an argument. Unlike commander's `choices`, it refuses no others. */
export function suggest(command: Command, name: string, words: Words): void {
  const target =
    command.options.find(({ long }) => long === name) ??
    command.registeredArguments.find((each) => each.name() === name);
  if (!target) throw new Error(`sky ${command.name()} has no ${name}.`);
  suggested.set(target, words);
}

export const suggestedFor = async (target: Option | Argument): Promise<readonly string[] | undefined> =>
  target.argChoices ?? (await suggested.get(target)?.());
