import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { InputError, messageOf } from "../base/errors.ts";
import { packagePath } from "../base/package.ts";
import { didYouMean, excerpt } from "../base/text.ts";
import { REPLAY_FILE } from "../match/replay/replay-format.ts";
import { type ExportedParts, type Now, PAGE_FRAMES, type Row } from "./api.ts";
import { MatchFeed } from "./live/match-feed.ts";
import { packPictures } from "./pictures/picture.ts";
import { SeatViews } from "./pictures/seat-views.ts";
import { matchInfo } from "./runs/match-info.ts";
import { projectRules } from "./runs/project-rules.ts";
import { readSummary } from "./runs/run-files.ts";
import { readLog } from "./runs/seat-log.ts";

export interface ExportOptions {
  /** The one bot whose log, moves, verdict details and own view are included in the page. Default: none. */
  bot?: string;
  /** A user's game that is not in `./games`, to rebuild that bot's view. */
  game?: string;
}

/**
 * Each part is gzip in base64, which the page unpacks when it is needed and which cannot break out of its script
 * element.
 */
const element = (name: string, packed: Buffer): string =>
  `<script type="text/plain" id="${name}">${packed.toString("base64")}</script>`;

const part = <Name extends keyof ExportedParts>(name: Name, value: ExportedParts[Name]): string =>
  element(name, gzipSync(JSON.stringify(value)));

function seatOf(names: readonly string[], bot: string): number {
  if (names.includes(bot)) return names.indexOf(bot);
  const hint = didYouMean(bot, names) || ` Its bots are: ${excerpt(names.join(", "), 200)}.`;
  throw new InputError(`No bot named "${excerpt(bot)}" is in this match.${hint}`);
}

async function partsOf(feed: MatchFeed, rows: Row[], now: Now, options: ExportOptions): Promise<string[]> {
  const { folder, header } = feed;
  const seat = options.bot === undefined ? undefined : seatOf(header.bots, options.bot);
  // The seed would let a team rebuild the others' views, and foresee the rotations that are still to be played.
  const access = { folder, seats: seat === undefined ? [] : [seat], seed: false, live: true, download: false };
  const parts = [part("info", matchInfo(header, await readSummary(folder), access)), part("timeline", { rows, now })];
  const pages = [...Array(Math.ceil(feed.length / PAGE_FRAMES)).keys()];
  for (const page of pages) {
    const pictures = feed.pictures(page);
    // A move is stored as it was sent, so another team's may hold more than the game took from it.
    for (const picture of pictures) picture.moves &&= picture.moves.map((move, own) => (own === seat ? move : null));
    parts.push(element(`pictures-${page}`, packPictures(pictures)));
  }
  if (seat === undefined) return parts;
  parts.push(part("log", await readLog(folder, header, seat)));
  const rulesOf = await projectRules(options.game);
  // Without the rules the page lacks this one view, and says so.
  const game = await rulesOf(header).catch((error: unknown) =>
    error instanceof InputError ? undefined : Promise.reject(error),
  );
  const views = game && new SeatViews(feed, game, seat);
  if (views) for (const page of pages) parts.push(element(`seen-${page}`, await views.packed(page)));
  return parts;
}

function pageAround(parts: readonly string[]): string {
  const built = (name: string): string => readFileSync(packagePath("dist/export", name), "utf8");
  const [script, style] = [built("page.js"), built("page.css")];
  const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}; img-src data:; base-uri 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sky</title>
<style>${style}</style>
</head>
<body>
<noscript>This replay needs JavaScript. Save the file and open it in a browser.</noscript>
<div id="app"></div>
${parts.join("\n")}
<script>${script}</script>
</body>
</html>
`;
}

/** Writes a match as one page that needs no server and loads nothing. */
export async function exportReplayHtml(folder: string, file: string, options: ExportOptions = {}): Promise<void> {
  if (dirname(resolve(file)) === resolve(folder) && /\.(gz|json|log)$/.test(file)) {
    throw new InputError(`${file} may be one of the match's own files. Give the page a name that ends in .html.`);
  }
  const feed = await MatchFeed.open(folder);
  if (!feed) {
    const isEmpty = existsSync(join(folder, REPLAY_FILE));
    throw new InputError(isEmpty ? `The match in ${folder} never started.` : `There is no replay in ${folder}.`);
  }
  const { rows, problem } = await feed.readToEnd();
  const now = { state: "over", index: rows.length - 1, picture: null, problem } as const;
  const page = pageAround(await partsOf(feed, rows, now, options));
  try {
    writeFileSync(file, page);
  } catch (error) {
    throw new InputError(`${file} cannot be written: ${messageOf(error)}`);
  }
}
