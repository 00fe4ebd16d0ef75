import { shortPath } from "../base/paths.ts";
import { printable } from "../base/text.ts";
import type { Written } from "./new-files.ts";
import { shellWord } from "./templates/shell.ts";

/** What a starter command prints. It ends with commands that can be pasted into a shell. */
export function reportWritten({ files, notes, next }: Written): string {
  const commands = next.map(({ command }) => command.map(shellWord).join(" "));
  const width = Math.max(...commands.map((command) => command.length));
  const steps = next.map(({ purpose }, index) =>
    purpose ? `  ${commands[index]?.padEnd(width)}  # ${purpose}` : `  ${commands[index]}`,
  );
  const lines = [...files.map((path) => `Wrote ${shortPath(path)}`), "", ...notes, "", "Next:", ...steps];
  return printable(lines.join("\n"));
}
