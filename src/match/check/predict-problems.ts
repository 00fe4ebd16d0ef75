// Detects, before a bot starts, things that it evidently needs and that the sandbox will hide.
import { existsSync, readdirSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { unlessSystemError } from "../../base/errors.ts";
import { realPath } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { isClutter } from "../../bot/find/clutter.ts";
import { isFolder } from "../../bot/find/entries.ts";
import type { BotSpec } from "../../bot/spec.ts";
import { isSystemPath } from "../../sandbox/launch/paths.ts";
import { folderOf, mayRead } from "./sandbox-hints.ts";

const MAX_WARNINGS: number = 3;
/** The sandbox has these of its own. */
const PROVIDED: RegExp = /^\/(tmp\/?$|dev\/|proc\/|$)/;

const isWithheld = (spec: BotSpec, path: string): boolean =>
  existsSync(path) && !PROVIDED.test(path) && !mayRead(spec, path) && !isSystemPath(path);

const remedy = (path: string): string =>
  `If it should have access, give it \`read: [${excerpt(path, 300)}]\` in the match file`;

/** Links in the top two levels of a folder. A deeper search would slow every start. */
function linksIn(folder: string, depth: number): string[] {
  if (existsSync(join(folder, "pyvenv.cfg"))) return [];
  const entries = unlessSystemError(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries.flatMap((entry) => {
    if (isClutter(entry.name) || entry.name === "node_modules") return [];
    if (entry.isSymbolicLink()) return join(folder, entry.name);
    return entry.isDirectory() && depth > 1 ? linksIn(join(folder, entry.name), depth - 1) : [];
  });
}

function linkWarnings(spec: BotSpec): string[] {
  const links = isFolder(spec.path) ? linksIn(spec.path, 2) : [];
  return links
    .filter((link) => isWithheld(spec, link))
    .map((link) => {
      const name = excerpt(relative(spec.path, link));
      return `${name} is a symbolic link that points outside the bot's folder, so the bot cannot follow it. ${remedy(realPath(link))}.`;
    });
}

function argumentWarnings(spec: BotSpec, project: string): string[] {
  const words = [...spec.args, ...Object.values(spec.env ?? {})].map((word) => word.replace(/^-[\w-]+=/, ""));
  return words.flatMap((word) => {
    if (!/\/|\w\.\w/.test(word)) return [];
    const path = [resolve(folderOf(spec), word), resolve(project, word)].find((place) => existsSync(place));
    if (path === undefined || !isWithheld(spec, path)) return [];
    const whole = isAbsolute(word) ? "" : ", and use that full path instead of the relative one";
    return `it is given ${excerpt(word, 300)}, which is outside the bot, so it is not allowed to read it. ${remedy(path)}${whole}.`;
  });
}

/**
 * Sentences, each to be printed after the bot's name and a colon. They reveal what is on this machine, so they are only
 * for its owner.
 */
export function predictSandboxProblems(spec: BotSpec, project: string): string[] {
  return [...argumentWarnings(spec, project), ...linkWarnings(spec)].slice(0, MAX_WARNINGS);
}
