import { InputError } from "../../base/errors.ts";
import { withBotFiles } from "../build/blame.ts";
import { projectBuild } from "../build/projects.ts";
import { isBinary, ownFile, readHead } from "../build/script.ts";
import type { BotSpec } from "../spec.ts";
import { isFolder } from "./entries.ts";
import { mainSource } from "./main-source.ts";

function startsBinary({ path, run, build }: Pick<BotSpec, "path" | "run" | "build">): boolean {
  if (build) return true;
  if (!isFolder(path)) return isBinary(readHead(path));
  if (projectBuild(path, run)) return true;
  const program = run ? ownFile({ root: path }, run[0] ?? "") : mainSource(path);
  return program !== undefined && isBinary(readHead(program));
}

/** Whether a bot is a binary, or a project with a build of its own, and not source that Sky runs or compiles. */
export function isCompiled(bot: Pick<BotSpec, "path" | "run" | "build">): boolean {
  try {
    return withBotFiles(() => startsBinary(bot));
  } catch (error) {
    // It cannot start with any protocol, and checking it says why.
    if (error instanceof InputError) return false;
    throw error;
  }
}
