// Notes on how a bot's interpreter or build differs from the one on its author's machine, as far as can be seen without
// running it.
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join } from "node:path";
import { entriesOf, isInside, realPath, statOf } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { isSystemPath } from "../../sandbox/launch/paths.ts";
import type { Command } from "./command.ts";
import type { Scope } from "./find-program.ts";
import { familyOf } from "./installation.ts";
import { makefileOf, ownFile, readStart } from "./script.ts";

const MAX_IMPORTS: number = 100;

const shown = (path: string): string => excerpt(path, 300);

function environmentNote(scope: Scope, { argv: [python = "", ...args], ownEnv }: Command): string | undefined {
  const name = entriesOf(scope.root).find((entry) => ownFile(scope, join(entry, "pyvenv.cfg")));
  const environment = name && join(scope.root, name);
  const isUsed = isInside(python, scope.root) || (environment && ownEnv.PYTHONPATH?.includes(`${environment}/`));
  if (environment === undefined || isUsed) return undefined;
  const words = [join(environment, "bin/python"), ...args].map((word) => word.replace(`${scope.root}/`, ""));
  const remedy = `set \`run: ${shown(words.join(" "))}\``;
  return `It runs on ${python}, without the packages of its virtual environment: to use those, ${remedy}.`;
}

/** The first module that a script imports from `~/.local` or from the organiser's PYTHONPATH. */
function importNote(scope: Scope, { argv }: Command, mayRead: (path: string) => boolean): string | undefined {
  const [python = "", ...args] = argv;
  const script = args.map((word) => ownFile(scope, word)).find(Boolean);
  if (script === undefined) return undefined;
  const isInEnvironment = statOf(join(dirname(python), "../pyvenv.cfg")) !== undefined;
  const userSite = join(homedir(), ".local/lib", basename(realPath(python)), "site-packages");
  const folders = [
    ...(process.env.PYTHONPATH ?? "").split(":").filter(isAbsolute),
    ...(isInEnvironment ? [] : [userSite]),
  ];
  const imports = [...readStart(script).matchAll(/^[ \t]{0,40}(?:try: *)?(?:from|import) +(\w+)/gm)].slice(
    0,
    MAX_IMPORTS,
  );
  for (const folder of folders.filter((place) => !mayRead(place))) {
    const has = (place: string, name = ""): boolean => [name, `${name}.py`].some((file) => statOf(join(place, file)));
    const name = imports.find(([, module]) => has(folder, module) && !has(scope.root, module))?.[1];
    const remedy = `give it \`read: [${folder}]\` and \`env: { PYTHONPATH: ${folder} }\` in the match file`;
    if (name !== undefined)
      return `It imports ${excerpt(name)}, but is not allowed to read the copy in ${folder}: ${remedy}.`;
  }
  return undefined;
}

/** A version manager's file in the bot's folder is untrusted, so no shim is ever run where it could read it. */
function versionNote(scope: Scope, { argv: [python = ""] }: Command): string | undefined {
  const file = ownFile(scope, ".python-version");
  const wanted = file && /^\s*(\d\.\d+)/.exec(readStart(file))?.[1];
  const running = /\d\.\d+$/.exec(realPath(python))?.[0];
  if (!wanted || !running || wanted === running) return undefined;
  return `Its .python-version is ignored, and it runs on Python ${running}: name python${wanted} in \`run\` or in its #! line.`;
}

/** A bot that names its `build` or `run` has chosen how it is built. */
export function missedInBuild(scope: Scope, [compiler = ""]: readonly string[] = []): string[] {
  const isGuessed = !scope.spec.build && !scope.spec.run && ["cc", "c++"].includes(compiler);
  if (!isGuessed || makefileOf(scope) === undefined) return [];
  const remedy = "to use it, give it a bot.yaml with `build: make` and `run: ./PROGRAM`";
  return [`Its Makefile is not used, and Sky compiles it with the default flags: ${remedy}.`];
}

/** One sentence for each difference, saying what to set. */
export function missedIn(scope: Scope, command: Command): string[] {
  const granted = [scope.root, ...(scope.spec.read ?? []), ...command.readable].map(realPath);
  const mayRead = (path: string): boolean =>
    !scope.sandboxed || isSystemPath(path) || granted.some((folder) => isInside(realPath(path), folder));
  const isPython = ["python", "pypy"].includes(familyOf(command.argv[0] ?? "") ?? "");
  const ofPython = isPython
    ? [environmentNote(scope, command), importNote(scope, command, mayRead), versionNote(scope, command)]
    : [];
  return [...command.notes, ...ofPython].filter((note) => note !== undefined);
}
