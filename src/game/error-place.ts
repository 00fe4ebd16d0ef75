// A user's module runs as a bundle, so the lines of its stack traces are not those of its files.
import { SourceMap } from "node:module";
import { dirname, resolve } from "node:path";
import { shortPath } from "../base/paths.ts";

const MAP_MARK: string = "//# sourceMappingURL=data:application/json;base64,";

/** The latest bundle of each module, by its path. */
const bundles: Map<string, string> = new Map();

export function noteBundle(path: string, code: string): void {
  bundles.set(path, code);
}

/** The file and line of a stack trace's frame, if it lies in a bundle. Those that older versions stored have no map. */
function placeOfFrame(frame: string): string | undefined {
  const [path, code] = [...bundles].find(([known]) => frame.includes(`${known}:`)) ?? [];
  const [, line, column] = /:(\d+):(\d+)\)?$/.exec(frame) ?? [];
  if (path === undefined || line === undefined || !code?.includes(MAP_MARK)) return undefined;
  const map = Buffer.from(code.slice(code.lastIndexOf(MAP_MARK) + MAP_MARK.length), "base64").toString();
  const entry = new SourceMap(JSON.parse(map)).findEntry(Number(line) - 1, Number(column) - 1);
  if (!("originalSource" in entry) || entry.originalSource.includes("node_modules/")) return undefined;
  return `${shortPath(resolve(dirname(path), entry.originalSource))}:${entry.originalLine + 1}`;
}

/** Where a user's module threw `error`, to follow its message, or nothing. */
export function placeOf(error: unknown): string {
  const frames = error instanceof Error ? (error.stack ?? "").split("\n") : [];
  for (const frame of frames) {
    const place = placeOfFrame(frame);
    if (place) return ` (${place})`;
  }
  return "";
}
