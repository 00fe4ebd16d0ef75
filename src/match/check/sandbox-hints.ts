// Explains errors that a program gets in the sandbox but would not get in a terminal.
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { entriesOf, isInside, realPath, shortPath } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { isFolder } from "../../bot/find/entries.ts";
import type { BotSpec } from "../../bot/spec.ts";

export interface Complaints {
  spec: BotSpec;
  /** What it wrote on standard error, and Sky's verdict. */
  lines: string[];
  /** Whether the hints are for the machine's owner. A contestant must not learn from them what else is on it. */
  forOwner: boolean;
}

const MISSING_MODULE: readonly RegExp[] = [
  /No module named '?([\w-]+)/,
  /Cannot find (?:module|package) '([^']+)'/,
  /Could not resolve "([^"]+)"/,
  /([\w.+-]+): cannot open shared object/,
  /(?:NoClassDefFoundError|ClassNotFoundException): (\S+)/,
];

const MISSING_FILE: readonly RegExp[] = [
  /(?:No such file or directory|Permission denied)(?::|, \w+) b?'([^']+)'/i,
  /FileNotFoundException: (.+) \(/,
  /(?:NoSuchFileException|AccessDeniedException): (.+)/,
  /FileNotFoundError: (.+) not found/,
  /(?:^|[\s'"])(?=[^\s'":]*[./])([^\s'":]+)['"]?: (?:No such file or directory|Permission denied)/i,
];

const MISSING_VARIABLE: readonly RegExp[] = [
  /\b([A-Za-z_]\w*): (?:unbound variable|parameter (?:null or )?not set)/,
  /\b([A-Z][A-Z0-9_]{2,})['"`]? (?:environment variable|env(?:ironment)? var|is not set|must be set)/,
  /[Ee]nv(?:ironment)? var(?:iable)?:? ['"`$]?([A-Z][A-Z0-9_]{2,})/,
];

const NETWORK: RegExp =
  /Network is unreachable|ENETUNREACH|Address family not supported|EAFNOSUPPORT|gaierror|getaddrinfo|ECONNREFUSED|Connection refused|failure in name resolution|UnknownHostException|urlopen error|(connect|bind|listen) EACCES|NewConnectionError|java\.net\.\w+Exception|dial tcp|\/socket\.py", line|^\s*[\w.]+\.connect\(\(/i;

function firstCapture(lines: readonly string[], patterns: readonly RegExp[]): string | undefined {
  for (const line of lines.toReversed()) {
    const found = patterns.map((pattern) => pattern.exec(line)?.[1]).find((text) => text !== undefined);
    if (found !== undefined) return found;
  }
  return undefined;
}

const says = ({ lines }: Complaints, words: RegExp): boolean => lines.some((line) => words.test(line));

export const triedNetwork = (complaints: Complaints): boolean => says(complaints, NETWORK);

/** The folder in which the bot's author keeps the files next to it. */
export const folderOf = ({ path }: BotSpec): string => (isFolder(path) ? path : dirname(path));

export const mayRead = (spec: BotSpec, path: string): boolean =>
  [spec.path, ...(spec.read ?? [])].some((granted) => isInside(realPath(path), realPath(granted)));

const shown = (path: string): string => excerpt(shortPath(path), 300);

/** The folders in which a terminal's Python or Node finds modules, each with the variable that names it. */
function modulePlaces(spec: BotSpec): { folder: string; variable: string }[] {
  const libraries = join(homedir(), ".local/lib");
  const userSites = (isFolder(libraries) ? readdirSync(libraries) : []).map((name) =>
    join(libraries, name, "site-packages"),
  );
  const above = (folder: string): string[] => (folder === "/" ? [] : [folder, ...above(dirname(folder))]);
  const places = {
    PYTHONPATH: userSites,
    NODE_PATH: above(folderOf(spec)).map((folder) => join(folder, "node_modules")),
    LD_LIBRARY_PATH: [],
  };
  return Object.entries(places).flatMap(([variable, usual]) =>
    [...(process.env[variable] ?? "").split(":").filter(isAbsolute), ...usual].map((folder) => ({ folder, variable })),
  );
}

/** Authors expect a list of packages to be installed for them. Only names are read, since a file may be a link. */
function uninstalledPackages({ spec, lines }: Complaints): string | undefined {
  const own = isFolder(spec.path) ? entriesOf(spec.path) : [];
  const isPython = lines.some((line) => line.includes("No module named"));
  if (isPython && own.includes("requirements.txt")) {
    return "Sky does not install the packages in its requirements.txt. Install them in a virtual environment in its folder and name that Python in `run`, or run `pip install --target . -r requirements.txt` there.";
  }
  if (!isPython && own.includes("package.json") && !own.includes("node_modules")) {
    return "Sky does not install the packages in its package.json. Run `npm install` in its folder.";
  }
  return undefined;
}

function moduleHint(complaints: Complaints): string | undefined {
  const { spec, lines, forOwner } = complaints;
  const name = firstCapture(lines, MISSING_MODULE);
  if (name === undefined) return undefined;
  const what = `It imports something that is not available in the sandbox: ${excerpt(name)}.`;
  const withheldIn = (folder: string): string | undefined =>
    ["", ".py", ".js", ".ts"]
      .map((extension) => resolve(folder, name + extension))
      .find((path) => forOwner && existsSync(path) && !mayRead(spec, path));
  const neighbour = withheldIn(folderOf(spec)) ?? withheldIn(dirname(spec.path));
  if (neighbour !== undefined) {
    return `${what} ${shown(neighbour)} is outside the bot, which can read only its own file or folder. Put the bot and its modules in one folder.`;
  }
  const place = modulePlaces(spec).find(({ folder }) => withheldIn(folder));
  if (place) {
    const folder = excerpt(place.folder, 300);
    return `${what} It is in ${folder}, which the bot is not allowed to read. To allow that, give it \`read: [${folder}]\` and \`env: { ${place.variable}: ${folder} }\` in the match file.`;
  }
  const uninstalled = uninstalledPackages(complaints);
  if (uninstalled) return `${what} ${uninstalled}`;
  return `${what} A bot can use only its own file or folder, and what is installed with its interpreter. Put the module in its folder, install it, or name an interpreter that has it in \`run\`. \`read\` in the match file gives it access to another folder.`;
}

function fileHint(complaints: Complaints): string | undefined {
  const { spec, lines, forOwner } = complaints;
  if (says(complaints, /Read-only file system|EROFS/i)) {
    return "It tried to write to a place where it is not allowed to. A bot can write to the folder in TMPDIR and, where the machine supports it, to its own folder. Both are discarded after the match.";
  }
  const remedy =
    "A bot can read only its own file or folder. Put its data there, or give it access with `read` in the match file.";
  const name = firstCapture(lines, MISSING_FILE);
  if (name === undefined) {
    // A blocked network call gives the same error message.
    const failed =
      says(complaints, /No such file or directory|Permission denied|ENOENT|EACCES|FileNotFound/i) &&
      !triedNetwork(complaints);
    return failed
      ? `It tried to open a file that does not exist or that it is not allowed to read. ${remedy}`
      : undefined;
  }
  if (!forOwner)
    return `It tried to open ${excerpt(name, 300)}, a file that does not exist or that it is not allowed to read. ${remedy}`;
  const path = [resolve(folderOf(spec), name), resolve(name)].find((place) => existsSync(place));
  if (path === undefined) {
    return `It tried to open ${excerpt(name, 300)}, which is not among its files. ${remedy}`;
  }
  if (mayRead(spec, path)) {
    return isAbsolute(name)
      ? undefined
      : `It tried to open ${excerpt(name, 300)}, but relative paths start from the bot's own working folder. Give it the full path, ${excerpt(path, 300)}.`;
  }
  const whole = isAbsolute(name) ? "" : ", and make it use that full path";
  return `It tried to open ${shown(path)}, which it is not allowed to read because the file is outside the bot. Put the bot and its data in one folder or, if it should have access, give it \`read: [${excerpt(path, 300)}]\` in the match file${whole}.`;
}

function variableHint(complaints: Complaints): string | undefined {
  const { lines } = complaints;
  const ofPython = says(complaints, /\benviron\b|<frozen os>/) ? firstCapture(lines, [/KeyError: '(\w+)'/]) : undefined;
  const name = ofPython ?? firstCapture(lines, MISSING_VARIABLE);
  if (name === undefined && !says(complaints, /NotPresent|environment variable not found/)) return undefined;
  const [what, key] = name === undefined ? ["a variable", "NAME"] : [`the variable ${excerpt(name)}`, excerpt(name)];
  return `It needs ${what}, but bots do not inherit Sky's environment. Set \`env: { ${key}: VALUE }\` in its bot.yaml or in the match file.`;
}

/** Names each module, file and variable that the bot missed, with the key that grants it. */
export function withheldHints(complaints: Complaints, isBuild: boolean): string[] {
  // A missing library is reported as a missing file too, and a compiler says well enough which file it misses.
  return [moduleHint(complaints) ?? (isBuild ? undefined : fileHint(complaints)), variableHint(complaints)].filter(
    (hint) => hint !== undefined,
  );
}
