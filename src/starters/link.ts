import { lstatSync, mkdirSync, readlinkSync, realpathSync, statSync, symlinkSync, unlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError, messageOf } from "../base/errors.ts";
import { packagePath } from "../base/package.ts";

const LINK: string = "node_modules/sky-arena";

/** Makes the running Sky a package of `project`, without npm or a registry. Returns what to tell the user. */
export function linkSky(project: string): string {
  const [sky, link] = [realpathSync(packagePath()), join(project, LINK)];
  const isSky = (path: string): boolean =>
    statSync(path, { throwIfNoEntry: false }) !== undefined && realpathSync(path) === sky;
  try {
    if (isSky(project)) return "This folder is Sky itself, so its scripts can already import sky-arena.";
    mkdirSync(dirname(link), { recursive: true });
    const present = lstatSync(link, { throwIfNoEntry: false });
    const previous = present?.isSymbolicLink() ? readlinkSync(link) : undefined;
    if (previous === sky || (previous === undefined && isSky(link))) return `${LINK} is already this Sky.`;
    if (previous !== undefined) unlinkSync(link);
    else if (present) throw new Error("it exists and is not a link. Remove it first, or keep using that copy");
    symlinkSync(sky, link);
    return `Linked ${LINK} to ${sky}${previous === undefined ? "" : `, instead of ${previous}`}.`;
  } catch (error) {
    throw new InputError(`Cannot link ${LINK}: ${messageOf(error)}.`);
  }
}
