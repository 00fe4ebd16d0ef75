import { Readable } from "node:stream";
import { ZipFile } from "yazl";
import { makeCsv } from "../../base/csv.ts";
import { modeOf } from "../../bot/find/bot-files.ts";
import { distinctNames } from "../../bot/find/names.ts";
import { readReport } from "../../tournament/report.ts";
import type { Contest } from "../contest.ts";
import { describeLeaderboard } from "../describe-bots.ts";
import type { Final } from "../store/finals.ts";
import type { Store } from "../store/store.ts";
import type { Version } from "../store/versions.ts";
import type { UploadedFile } from "../submissions/upload.ts";

/** Without a byte-order mark, Excel misreads UTF-8 as the local code page. */
const forSpreadsheet: typeof makeCsv = (rows) => `\ufeff${makeCsv(rows)}`;

export function ladderCsv(contest: Contest, game: string): string {
  const rows = describeLeaderboard(contest, game, { history: false }).map((row) => {
    const { place, owner, name, version, language, rating, matches, wins } = row;
    return [place, owner, name, version, language, rating.value, rating.mu, rating.sigma, matches, wins];
  });
  return forSpreadsheet([
    ["rank", "team", "bot", "version", "language", "rating", "mu", "sigma", "matches", "wins"],
    ...rows,
  ]);
}

/** Every team has a row, with the reason if it did not play. */
export async function finalCsv({ store }: Contest, { id, owners, missing }: Final): Promise<string> {
  const { standings } = await readReport(store.folderOf("finals", id));
  const [users, teams] = [new Map(owners), store.users.names()];
  const rows = standings.map(({ rank, name, matches, wins, draws, losses, score }) => [
    rank,
    teams.get(users.get(name) ?? null),
    name,
    matches,
    wins,
    draws,
    losses,
    score,
    "",
  ]);
  const absent = missing.map(({ team, why }) => [null, team, null, 0, 0, 0, 0, null, why]);
  return forSpreadsheet([
    ["rank", "team", "bot", "matches", "wins", "draws", "losses", "score", "missing"],
    ...rows,
    ...absent,
  ]);
}

/** A name that is a valid folder name on every system. */
function folderName(name: string): string {
  const safe = [...name.replace(/[^\p{L}\p{M}\p{N} _.+-]|^[.-]/gu, "_")].slice(0, 50).join("");
  return safe.replace(/[. ]$/, "_").replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=$|\.)/i, "$&_");
}

/** Windows and macOS treat `Owls` and `owls` as the same folder. */
function distinctFolders(paths: readonly string[]): string[] {
  const folded = paths.map((path) => path.toLowerCase());
  return distinctNames(folded).map((name, index) => paths[index] + name.slice(folded[index]?.length));
}

/** Every version of every team's bots, and an index. One version at a time is in memory. */
export function sourcesZip({ bots, versions }: Store): Readable {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on("error", (error) => output.destroy(error));
  let loaded: { id: number; files: UploadedFile[] } | undefined;
  function filesOf(version: Version): UploadedFile[] {
    if (loaded?.id !== version.id) loaded = { id: version.id, files: versions.files(version) };
    return loaded.files;
  }
  const owned = bots.all().filter(({ owner }) => owner !== null);
  const teams = [...new Set(owned.map(({ owner }) => owner as string))];
  const teamFolders = distinctFolders(teams.map(folderName));
  const folders = distinctFolders(
    owned.map(
      ({ game, owner, name }) =>
        `${folderName(game)}/${teamFolders[teams.indexOf(owner as string)]}/${folderName(name)}`,
    ),
  );
  const index = [["game", "team", "bot", "version", "status", "plays", "submitted", "folder"]] as (
    | string
    | number
    | null
  )[][];
  for (const [place, bot] of owned.entries()) {
    for (const version of versions.of(bot.id).reverse()) {
      const { number, status, created } = version;
      const folder = `${folders[place]}/v${number}`;
      const plays = number === bot.active && status === "ok" ? "yes" : "no";
      index.push([bot.game, bot.owner, bot.name, number, status, plays, created, folder]);
      for (const [at, { path, executable }] of filesOf(version).entries()) {
        const options = { mtime: new Date(created), mode: 0o100000 | modeOf({ executable }) };
        zip.addReadStreamLazy(`${folder}/${path}`, options, (give) => {
          const file = output.destroyed ? undefined : filesOf(version)[at];
          give(
            file ? null : new Error(`${folder} was deleted during the export.`),
            Readable.from([Buffer.from(file?.content ?? "", "base64")]),
          );
        });
      }
    }
  }
  zip.addBuffer(Buffer.from(forSpreadsheet(index)), "index.csv");
  zip.end();
  return output;
}
