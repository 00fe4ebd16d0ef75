import { Argument, type Command, Option } from "commander";
import type { Shell } from "../completion/shells.ts";

const HELP: string = `
To turn it on, add one line to your shell's start-up file and open a new terminal.

Example:
  source <(sky completion bash)   # in ~/.bashrc
  source <(sky completion zsh)    # in ~/.zshrc`;

/** `wholeProgram` gives the definitions of all commands. */
export function define(command: Command, wholeProgram: () => Promise<Command>): void {
  command
    .description("Print a script that makes the Tab key complete Sky's commands, flags, games and files")
    .addArgument(new Argument("<shell>", "your shell").choices(["bash", "zsh"]))
    .addOption(new Option("--line <text>", "for the script: the command line, up to the cursor").hideHelp())
    .addOption(new Option("--word <text>", "for the script: the end of the line that bash will replace").hideHelp())
    .addHelpText("after", HELP)
    .action(async (shell: Shell, { line, word = "" }: { line?: string; word?: string }) => {
      const { answer, SCRIPTS } = await import("../completion/shells.ts");
      console.log(line === undefined ? SCRIPTS[shell] : await answer(shell, await wholeProgram(), line, word));
    });
}
