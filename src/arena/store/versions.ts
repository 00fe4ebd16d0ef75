import type { VersionEntry, VersionStatus } from "../api.ts";
import type { Upload, UploadedFile } from "../submissions/upload.ts";
import { type ArenaDatabase, now } from "./database.ts";

const MAX_REPORT_LENGTH: number = 20_000;

export interface Version extends VersionEntry {
  id: number;
  bot_id: number;
}

/** What teams have submitted. The files are stored here too, so one commit accepts a submission atomically. */
export class Versions {
  readonly #database: ArenaDatabase;

  constructor(database: ArenaDatabase) {
    this.#database = database;
  }

  find(bot: number, number: number): Version | undefined {
    return this.#database.one("SELECT * FROM versions WHERE bot_id = ? AND number = ?", bot, number);
  }

  /** Newest first. */
  of(bot: number): Version[] {
    return this.#database.all("SELECT * FROM versions WHERE bot_id = ? ORDER BY number DESC", bot);
  }

  ids(): Set<number> {
    return new Set(this.#database.all<{ id: number }>("SELECT id FROM versions").map(({ id }) => id));
  }

  /** Oldest first. */
  withStatus(status: VersionStatus): Version[] {
    return this.#database.all("SELECT * FROM versions WHERE status = ? ORDER BY id", status);
  }

  /** Returns its number. */
  add(bot: number, { language, protocol, files }: Upload, status: VersionStatus): number {
    const last = this.#database.one<{ last: number }>("SELECT max(number) AS last FROM versions WHERE bot_id = ?", bot);
    const number = (last?.last ?? 0) + 1;
    const sql = `INSERT INTO versions (bot_id, number, language, protocol, status, created, report)
      VALUES (?, ?, ?, ?, ?, ?, '')`;
    const id = this.#database.run(sql, bot, number, language, protocol, status, now());
    this.#database.run("INSERT INTO sources VALUES (?, ?)", id, JSON.stringify(files));
    return number;
  }

  files({ id }: Version): UploadedFile[] {
    const row = this.#database.one<{ files: string }>("SELECT files FROM sources WHERE version_id = ?", id);
    return JSON.parse(row?.files ?? "[]");
  }

  settle({ id }: Version, status: VersionStatus, report: string): void {
    const cut = report.length > MAX_REPORT_LENGTH ? `${report.slice(0, MAX_REPORT_LENGTH)}\n… and more` : report;
    // SQLite's driver would truncate the string at a NUL.
    this.#database.run(
      "UPDATE versions SET status = ?, report = ? WHERE id = ?",
      status,
      cut.replaceAll("\0", "␀"),
      id,
    );
  }
}
