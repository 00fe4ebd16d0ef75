import { basename, dirname, extname, join, relative } from "node:path";
import { statOf } from "../../base/paths.ts";
import { ownFile, readStart } from "./script.ts";

const INCLUDE: RegExp = /^[ \t]{0,40}#[ \t]{0,40}include[ \t]{0,40}["<]([^">\n]{1,200})[">]/gm;
const DEFINES_MAIN: RegExp = /\b(int|void|auto)\s{1,9}main\s{0,9}\(/;
const MAX_LOOKUPS: number = 2000;
const MAX_HEADERS: number = 200;

/**
 * The extra arguments for compiling a C or C++ file in a bot's folder: its `include` folder, and for each header that
 * it includes, directly or not, the source file of the same name. `main` is relative to `root`.
 */
export function companionsOf(main: string, text: string, root: string, extensions: readonly string[]): string[] {
  const home = dirname(join(root, main));
  const includes = [...new Set([join(home, "include"), join(root, "include")])].filter((folder) =>
    statOf(folder, "link")?.isDirectory(),
  );
  const find = (folders: string[], names: string[]): string | undefined =>
    folders.flatMap((folder) => names.flatMap((name) => ownFile({ root }, join(folder, name)) ?? []))[0];
  const [toRead, included, sources] = [new Set([join(root, main)]), new Set<string>(), new Set<string>()];
  let lookups = 0;
  for (const file of toRead) {
    for (const [, name = ""] of (file === join(root, main) ? text : readStart(file)).matchAll(INCLUDE)) {
      const header =
        lookups++ < MAX_LOOKUPS && included.size < MAX_HEADERS ? find([dirname(file), ...includes], [name]) : undefined;
      if (header === undefined || included.has(header)) continue;
      included.add(header);
      toRead.add(header);
      const names = extensions.map((extension) => basename(header, extname(header)) + extension);
      const source = find([dirname(header), join(home, dirname(name)), home], names);
      if (source === undefined || DEFINES_MAIN.test(readStart(source))) continue;
      sources.add(source);
      toRead.add(source);
    }
  }
  const compiled = [...sources].filter((source) => !included.has(source));
  return [
    ...includes.map((folder) => `-I./${relative(root, folder)}`),
    ...compiled.map((path) => `./${relative(root, path)}`),
  ];
}
