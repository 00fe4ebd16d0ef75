// The parameter files of fishtest (name, start, min, max, c_end, r_end) and OpenBench (with int or float after the name).
import { InputError } from "../base/errors.ts";
import { parseDecimal } from "../base/schema-shape.ts";
import { excerpt, foldSpelling } from "../base/text.ts";
import { readTextFile } from "../base/text-file.ts";
import type { Parameter } from "./spsa.ts";

const FORMS: string = "name, start, min, max, c_end, r_end, optionally with int or float after the name";
const NUMBERS: readonly string[] = ["start", "min", "max", "c_end", "r_end"];
/**
 * Column titles, as `foldSpelling` normalises them. A file with its columns in another order would be misread if its
 * titles were just skipped.
 */
const HEADER: RegExp = /^(name|param\w*),(\w*type,)?(start|value|default),min\w*,max\w*,(cend|step),(rend|rate)$/;

export interface ParameterLine {
  parameter: Parameter;
  /** An error with the file and the line. */
  problem(message: string): InputError;
}

/** A spreadsheet may separate fields with semicolons or tabs, put them in quotes, and add empty ones. */
function splitFields(line: string): string[] {
  const unquoted = line.replace(/"[^"]*"/g, "");
  const separator =
    [";", "\t"].find((mark) => unquoted.split(mark).length > 5 && !unquoted.includes(`,${mark}`)) ?? ",";
  const fields = [""];
  for (const [part] of line.matchAll(/"[^"]*"|[^",;\t]+|./gs)) {
    if (part === separator) fields.push("");
    else fields[fields.length - 1] += part;
  }
  const texts = fields.map((field) =>
    field.trim().replace(/^"(.*)"$/s, (_, inner) => inner.replaceAll('""', '"').trim()),
  );
  return texts.slice(0, texts.findLastIndex(Boolean) + 1);
}

function parseNumber(text: string): number | undefined {
  const [digits = "", exponent = "0", ...more] = text.replaceAll("−", "-").split(/e/i);
  if (more.length > 0 || parseDecimal(digits) === undefined) return undefined;
  const value = Number(`${digits.replace(",", ".")}e${exponent}`);
  return Number.isFinite(value) ? value : undefined;
}

function parseFields(fields: readonly string[], problem: ParameterLine["problem"]): Parameter {
  const [name = "", second = ""] = fields;
  const type = /^(int|integer|float)$/i.test(second) ? second.toLowerCase() : undefined;
  const texts = fields.slice(type ? 2 : 1);
  if (!type && texts.length === NUMBERS.length + 1 && !/\d/.test(second)) {
    throw problem(`expected int or float after the name, not "${excerpt(second, 40)}".`);
  }
  if (texts.length !== NUMBERS.length) {
    const advice = texts.length > NUMBERS.length ? " A comma ends a field, so write decimals with a point." : "";
    throw problem(`expected ${FORMS}, not "${excerpt(fields.join(", "))}".${advice}`);
  }
  const grouped =
    texts.some((text) => text.includes(",")) && texts.find((text) => /^[+−-]?[1-9]\d{0,2}\.\d{3}$/.test(text));
  if (grouped)
    throw problem(
      `in a file with decimal commas, the point in "${excerpt(grouped, 40)}" could be a thousands separator. Remove the point.`,
    );
  const [start, min, max, step, rate] = texts.map((text, index) => {
    const value = parseNumber(text);
    if (value === undefined) throw problem(`expected a number for ${NUMBERS[index]}, not "${excerpt(text, 40)}".`);
    return value;
  }) as [number, number, number, number, number];
  return { name, start, min, max, step, rate, integer: type !== "float" };
}

/** Checks the format of each line. The caller checks whether its numbers make sense. */
export function readParameterFile(path: string, shownAs: string): ParameterLine[] {
  const { text, guessed } = readTextFile(path);
  return text.split("\n").flatMap((line, index) => {
    const problem = (message: string): InputError => new InputError(`${shownAs}:${index + 1}: ${message}`);
    if (/^\s*(#|sep=.\s*$)/.test(line)) return [];
    const fields = splitFields(line.replaceAll("\u200b", ""));
    if (fields.length === 0 || HEADER.test(fields.map(foldSpelling).join())) return [];
    if (guessed && /[^\0-\x7f]/.test(fields.join())) {
      throw problem("the file is not UTF-8, so its non-ASCII characters may be misread. Save it as UTF-8.");
    }
    return { parameter: parseFields(fields, problem), problem };
  });
}
