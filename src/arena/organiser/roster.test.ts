import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { readRoster } from "./roster.ts";

const read = (saved: string | Buffer, choices = {}) =>
  readRoster({ content: Buffer.from(saved).toString("base64"), preview: true, ...choices }, (name) => name === "owls");
const names = (saved: string | Buffer, choices = {}) => read(saved, choices).added.map(({ name }) => name);

test.each([
  ["commas", 'Name,Team\nAda,"Élans, Inc."\nBo,moles\n'],
  ["Excel's UTF-8", '\ufeffName,Team\r\nAda,"Élans, Inc."\r\nBo,moles\r\n,\r\n,\r\n'],
  ["semicolons in a code page", Buffer.from("Nom;Équipe\r\nAda;Élans, Inc.\r\nBo;moles", "latin1")],
  ["Unicode text", Buffer.from('\ufeffName\tTEAM NAME\r\nAda\t"Élans, Inc."\r\nBo\t moles \r\n', "utf16le")],
  ["a stated delimiter", "sep=|\nName|Team\nAda|Élans, Inc.\nBo|moles"],
  ["a code fence", '```csv\nteam\n"Élans, Inc."\nmoles\n```\n'],
  ["an old Mac", 'team\r"Élans, Inc."\rmoles\r'],
  ["no heading, and empty margins", ';\n;"Élans, Inc."\n\n;moles\n'],
  ["a cell of two lines", 'Team,Members\n"Élans, Inc.","Ada\nBo; Cy; Di"\nmoles,Ed\n'],
])("a roster saved with %s", (_, saved) => {
  expect(read(saved)).toMatchObject({ added: [{ name: "Élans, Inc." }, { name: "moles" }], skipped: [] });
});

test.each([
  ["Spring contest,,\n,,\nName,Team,Email\nAda,moles,a@example.org", ["Spring contest"]],
  ['# Exported: 1 May, 2030\n# By Bo\n"Name";"Team"\nAda;moles', ["# Exported: 1 May, 2030", "# By Bo"]],
  ["Teams\nName\tTeam\nAda\tmoles", ["Teams"]],
  ["Spring contest\n\nTeam\nmoles", ["Spring contest"]],
])("titles above the headings are listed, and are no teams: %j", (saved, titles) => {
  const skipped = titles.map((name) => ({ name, why: "It is above the row of headings." }));
  expect(read(saved)).toMatchObject({ added: [{ name: "moles" }], skipped });
});

test("a team that is named like a heading hides no team above it", () => {
  expect(names("moles\nGroup\nvoles")).toEqual(["moles", "Group", "voles"]);
});

test.each([",name,role\n0,moles,student\n1,voles,student", "Team;Role\nmoles;user;paid\nvoles;user"])(
  "a value that reads like a heading does not replace narrower headings: %j",
  (saved) => {
    expect(read(saved)).toMatchObject({ added: [{ name: "moles" }, { name: "voles" }], skipped: [] });
  },
);

test("each row that is left out has its reason", () => {
  expect(read("Team,Name\nmoles,Ada\nMoles,Bo\nowls,Cy\n,Di\n").skipped).toEqual([
    { row: 3, name: "Moles", why: "It also appears in row 2." },
    { row: 4, name: "owls", why: "It already has an account." },
    { row: 5, name: "", why: "The name is empty." },
  ]);
  expect(names("Nr,Drużyna\n1,moles", { column: 1, heading: true })).toEqual(["moles"]);
});

test.each([
  ["", "is empty"],
  ["PK\x03\x04…", "Save it as CSV"],
  ['team\n"moles', "cannot be read as CSV"],
  ["a\n".repeat(2001), "the limit is 2000"],
])("%# is refused", (saved, why) => {
  expect(() => read(saved)).toThrow(why);
});

test("any text is read or refused", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "team", ",", ";", "\t", '"', "\n", "\r", " ", "sep=") });
  const handled = fc.property(text, (saved) => {
    try {
      return names(saved).every((name) => name === name.trim() && name !== "");
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(handled, { seed: 1, numRuns: 500 });
});
