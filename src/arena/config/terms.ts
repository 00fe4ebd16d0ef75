// What both the configuration and the admin page can set.
import * as z from "zod";
import { size } from "../../base/quantities.ts";

const MOMENT: RegExp = /^(\d{4}-\d\d-\d\d)(?:[T ]+(\d\d?:\d\d)(:\d\d(?:\.\d+)?)? *(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** As ISO 8601 in UTC. With no zone it is the machine's, and with no time of day it is `usualTime`. */
function parseMoment(text: string, usualTime: string): string | undefined {
  const [, day, time, seconds = "", zone = ""] = MOMENT.exec(text.trim()) ?? [];
  // JavaScript's Date turns 30 February into a day in March.
  if (new Date(`${day}T00:00Z`).toJSON()?.slice(0, 10) !== day) return undefined;
  const offset = /^[a-z]/i.test(zone)
    ? "Z"
    : zone.replace(/^(.\d\d):?(\d\d)?$/, (_, hours, minutes = "00") => `${hours}:${minutes}`);
  return new Date(`${day}T${time ? time.padStart(5, "0") + seconds : usualTime}${offset}`).toJSON() ?? undefined;
}

function moment(usualTime: string): z.ZodType<string, string> {
  return z.string().transform((input, context) => {
    const parsed = parseMoment(input, usualTime);
    if (parsed) return parsed;
    context.issues.push({
      code: "custom",
      input,
      message: "expected a time such as 2030-06-01 18:00, or 2030-06-01T16:00Z",
    });
    return z.NEVER;
  });
}

export const termsShape = {
  opens: moment("00:00").nullish(),
  deadline: moment("23:59:59").nullish(),
  "join-code": z.string().trim().min(1).max(100).nullish(),
  private: z.boolean().nullish(),
  disk: size(1024, 2 ** 50).nullish(),
  welcome: z.string().max(10_000).nullish(),
};

export const termsSchema = z.strictObject(termsShape);

export type WrittenTerms = z.output<typeof termsSchema>;
/** Null for what is not set. */
export type Terms = { [Name in keyof WrittenTerms]-?: NonNullable<WrittenTerms[Name]> | null };

/** What the admin set, and what the configuration said at the time. */
export type Amendments = Partial<Record<keyof Terms, { value: unknown; over: unknown }>>;

const NAMES = Object.keys(termsShape) as (keyof Terms)[];

/** The most recent change wins: the admin's value, unless the configuration has changed since. */
export function resolveTerms(written: WrittenTerms, amendments: Amendments): Terms {
  const valueOfTerm = (name: keyof Terms): unknown => {
    const [own, amended] = [written[name] ?? null, amendments[name]];
    return amended && amended.over === own ? amended.value : own;
  };
  return Object.fromEntries(NAMES.map((name) => [name, valueOfTerm(name)])) as Terms;
}

/** Without those that the configuration has overruled, which must not return when it goes back to its old value. */
export function standingAmendments(written: WrittenTerms, amendments: Amendments): Amendments {
  const standing = NAMES.filter((name) => amendments[name]?.over === (written[name] ?? null));
  return Object.fromEntries(standing.map((name) => [name, amendments[name]]));
}

export function amend(written: WrittenTerms, amendments: Amendments, changes: WrittenTerms): Amendments {
  const changed = NAMES.filter((name) => changes[name] !== undefined);
  const added = changed.map((name) => [name, { value: changes[name], over: written[name] ?? null }]);
  return { ...amendments, ...Object.fromEntries(added) };
}

export function whyUnusable({ opens, deadline }: WrittenTerms): string | undefined {
  return opens && deadline && deadline <= opens ? "The deadline must be later than the opening time." : undefined;
}
