import { parse } from "csv-parse/sync";
import * as z from "zod";
import { InputError, messageOf } from "../../base/errors.ts";
import { excerpt, foldSpelling } from "../../base/text.ts";
import { decodeText } from "../../base/text-file.ts";
import { cleanName, nameKey } from "../names.ts";
import { issuePassword } from "../secrets.ts";
import type { Store } from "../store/store.ts";

const MAX_ROWS: number = 2000;
/** How far down the row of headings may be, below a title and notes. */
const TOP_ROWS: number = 10;
const DELIMITERS: readonly string[] = [",", ";", "\t"];
/** Headings of the column of names, most likely first. */
const HEADINGS: readonly RegExp[] = [
  /^(team|teamname|teams|équipe|equipe|equipo|squadra)$/,
  /^(group|groupname|groupe|grupo|gruppe|user|username|login)$/,
  /^(name|names|fullname|student|nom|nombre|nome|naam)$/,
];

export const rosterSchema = z.strictObject({
  content: z.base64().describe("The contents of a CSV file"),
  column: z
    .int()
    .min(0)
    .optional()
    .describe("The column of team names, counted from 0. Default: the column with a known heading, or else the first"),
  heading: z
    .boolean()
    .optional()
    .describe("Whether the first row contains column headings. Default: true if it has a known heading"),
  preview: z.boolean().default(false).describe("Only preview the import: add no users and create no passwords"),
});

export const rosterResult = z.object({
  columns: z.array(z.string()).describe("The first row"),
  column: z.int(),
  heading: z.boolean(),
  added: z.array(z.object({ name: z.string(), password: z.string().nullable() })),
  skipped: z.array(z.object({ row: z.int(), name: z.string(), why: z.string() })),
  warning: z.string().nullable(),
});

type RosterRequest = z.output<typeof rosterSchema>;
export type RosterResult = z.output<typeof rosterResult>;

interface Row {
  /** Its number in the file, from 1. */
  row: number;
  cells: string[];
}

const columnOfNames = (cells: readonly string[]): number | undefined =>
  HEADINGS.map((words) => cells.findIndex((cell) => words.test(foldSpelling(cell)))).find((at) => at >= 0);

/** The number of rows above the headings. A title or a note is narrower than they are, or set apart from them. */
function countTitleRows(rows: readonly Row[]): number {
  const filled = ({ cells }: Row): number => cells.filter(Boolean).length;
  const at = rows.slice(0, TOP_ROWS).findLastIndex((candidate, index) => {
    const isApart = candidate.row > (rows[index - 1]?.row ?? 0) + 1;
    const isNote = ({ cells }: Row): boolean =>
      columnOfNames(cells) === undefined && (isApart || /^#/.test(cells[0] ?? ""));
    // Headings may be narrower than a row below them, in which a word such as "student" is only a value.
    const isHeadings = (above: Row): boolean => filled(above) > 1 && columnOfNames(above.cells) !== undefined;
    const isTitle = (above: Row): boolean => (filled(above) < filled(candidate) && !isHeadings(above)) || isNote(above);
    return columnOfNames(candidate.cells) !== undefined && rows.slice(0, index).every(isTitle);
  });
  return Math.max(0, at);
}

/**
 * A spreadsheet writes commas, semicolons or tabs, depending on its locale, and Excel may say which in a first line.
 */
function parseRows(whole: string): string[][] {
  const [stated = "", named] = /^"?sep=(.)"?\n/i.exec(whole) ?? [];
  // A roster that was copied from a chat may still be inside its code fence.
  const text = whole.slice(stated.length).replace(/^```\w*$/gm, "");
  const unquoted = text.replace(/"[^"]*"/g, (cell) => cell.replace(/[",;\t\n]/g, "") || "x");
  const top = unquoted.match(/\S.*/g)?.slice(0, TOP_ROWS) ?? [];
  const isHeadings = (line: string): boolean =>
    /[,;\t]/.test(line) && columnOfNames(line.split(/[,;\t]/)) !== undefined;
  const firstRow = top.find(isHeadings) ?? top[0] ?? "";
  const delimiter = named ?? DELIMITERS.reduce((a, b) => (firstRow.split(b).length > firstRow.split(a).length ? b : a));
  try {
    return parse(text, { delimiter, relax_column_count: true, relax_quotes: true, to: 100 * MAX_ROWS });
  } catch (error) {
    throw new InputError(`The roster cannot be read as CSV: ${excerpt(messageOf(error), 200)}`);
  }
}

/** The teams that a roster names. A row that cannot become a new team is listed with the reason. */
export function readRoster(request: RosterRequest, exists: (name: string) => boolean): RosterResult {
  const bytes = Buffer.from(request.content, "base64");
  if (/^(504b0304|d0cf11e0)/.test(bytes.toString("hex", 0, 4))) {
    throw new InputError("The roster is a spreadsheet workbook. Save it as CSV, and choose that file.");
  }
  const { text, guessed } = decodeText(bytes, "The roster");
  const all = parseRows(text)
    .map((cells, index) => ({ row: index + 1, cells: cells.map((cell) => cell.trim()) }))
    .filter(({ cells }) => cells.some(Boolean));
  const titleRows = request.heading === false ? 0 : countTitleRows(all);
  const rows = all.slice(titleRows);
  const columns = rows[0]?.cells;
  if (!columns) throw new InputError("The roster is empty.");
  if (rows.length > MAX_ROWS) throw new InputError(`The roster has ${rows.length} rows, and the limit is ${MAX_ROWS}.`);
  const headed = columnOfNames(columns);
  const { column = headed ?? columns.findIndex(Boolean), heading = headed !== undefined } = request;
  const warning = guessed ? "The file is not UTF-8, and was read as Western European. Check the accents." : null;
  const skipped = all.slice(0, titleRows).map(({ row, cells }) => {
    return { row, name: excerpt(cells.find(Boolean) ?? "", 60), why: "It is above the row of headings." };
  });
  const result: RosterResult = { columns, column, heading, added: [], skipped, warning };
  const seen = new Map<string, number>();
  for (const { row, cells } of rows.slice(Number(heading))) {
    const given = cells[column] ?? "";
    try {
      const name = cleanName(given);
      const earlier = seen.get(nameKey(name));
      if (earlier) throw new InputError(`It also appears in row ${earlier}.`);
      seen.set(nameKey(name), row);
      if (exists(name)) throw new InputError("It already has an account.");
      result.added.push({ name, password: null });
    } catch (error) {
      result.skipped.push({ row, name: excerpt(given, 60), why: messageOf(error) });
    }
  }
  return result;
}

/** Adds a roster's new teams in one commit, each with a password that is shown only once. */
export async function importRoster({ users, database }: Store, request: RosterRequest): Promise<RosterResult> {
  const roster = readRoster(request, (name) => users.find(name) !== undefined);
  if (request.preview) return roster;
  const issued = await Promise.all(roster.added.map(async ({ name }) => ({ name, ...(await issuePassword()) })));
  database.transaction(() => {
    for (const { name, hash } of issued) users.add(name, hash);
  });
  return { ...roster, added: issued.map(({ name, password }) => ({ name, password })) };
}
