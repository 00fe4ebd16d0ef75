// Finds the files that an interpreter or a compiler needs, without exposing the folders around them.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, normalize } from "node:path";
import { entriesOf, isInside, realPath } from "../../base/paths.ts";
import { isSystemPath } from "../../sandbox/launch/paths.ts";
import { probe } from "./probe.ts";

/** The parts of every installation. Not `etc`, `var`, conda's `envs`, or what else its owner keeps there. */
const PARTS: RegExp = /^(bin|lib(64|exec)?)$/;
const USUAL_PARTS: RegExp = /^(share|include|\w+-conda-linux-gnu)$/;
/** Overrides the usual parts. A virtual environment may be a project's own folder, so Python gets the fewest. */
const OWN_PARTS: Record<string, RegExp> = {
  python: /^pyvenv\.cfg$/,
  pypy: /^(pyvenv\.cfg|lib_pypy|lib-python|site-packages)$/,
  java: /^(conf|release|jmods|jre|include)$/,
  go: /^(src|pkg|VERSION|go\.env)$/,
  dotnet: /^(host|shared|sdk|sdk-manifests|packs)$/,
};

/** What a language keeps outside the system's folders, by its family. A `*` stands for a version. */
const SETTINGS: Record<string, string[]> = {
  ruby: ["/var/lib/gems"],
  perl: ["/etc/perl", "/usr/local/share/perl", "/usr/local/share/perl5"],
  php: ["/etc/php/*/cli", "/etc/php/*/mods-available", "/etc/php.ini", "/etc/php.d", "/usr/local/etc/php"],
  lua: ["/usr/local/share/lua"],
  R: ["/etc/R"],
  mono: ["/etc/mono"],
  dotnet: ["/etc/dotnet"],
  ghc: ["/var/lib/ghc"],
  fpc: ["/etc/fpc.cfg"],
  racket: ["/etc/racket"],
  julia: ["/etc/julia"],
  octave: ["/etc/octave.conf"],
  tcl: ["/etc/tcltk"],
};

const FAMILIES: ReadonlyMap<string, string> = new Map([
  ...[...Object.keys(SETTINGS), "python", "pypy", "node", "java", "go", "deno", "bun", "gcc", "clang", "cmake", "zig"]
    .concat("scala", "kotlin", "swift", "ocaml", "guile", "elixir", "dart", "nim")
    .map((name): [string, string] => [name, name]),
  ...Object.entries({ javac: "java", jar: "java", rustc: "rust", cargo: "rust", Rscript: "R", luajit: "lua" }),
  ...Object.entries({ "g++": "gcc", cc: "gcc", "c++": "gcc", "clang++": "clang", runghc: "ghc", mcs: "mono" }),
  ...Object.entries({ kotlinc: "kotlin", scalac: "scala", tclsh: "tcl", erl: "erlang", escript: "erlang" }),
]);

/** The language that a program is for, if Sky knows it: `python` for `python3.11`. */
export const familyOf = (program: string): string | undefined =>
  FAMILIES.get(basename(program).replace(/-?[\d.]{1,12}$/, ""));

export function settingsOf(family: string): string[] {
  const paths = (SETTINGS[family] ?? []).flatMap((pattern) => {
    const [folder = "", rest] = pattern.split("/*/");
    return rest === undefined ? [folder] : entriesOf(folder).map((version) => join(folder, version, rest));
  });
  return paths.filter((path) => existsSync(path));
}

/** A folder whose `bin` and `lib` hold whatever its owner put there, such as a home folder or `~/.local`. */
function isPersonal(prefix: string): boolean {
  const isHome = isInside(realPath(homedir()), prefix) || prefix === "/root" || dirname(prefix) === "/home";
  return isHome || basename(prefix) === ".local" || ["/usr", "/usr/local", "/opt", "/tmp"].includes(prefix);
}

const matching = (folder: string, fits: (name: string) => boolean): string[] =>
  entriesOf(folder).flatMap((name) => (fits(name) ? join(folder, name) : []));

const isConda = (prefix: string): boolean => existsSync(join(prefix, "conda-meta"));

/** Such as `lib/ruby` and `lib/libpython3.so`. */
const ownLibraries = (prefix: string, family: string): string[] =>
  ["lib", "lib64"].flatMap((lib) =>
    matching(join(prefix, lib), (name) => new RegExp(`^(lib)?${family}([-\\d.]|$)`).test(name)),
  );

/** The paths to make readable under a prefix that is known to belong to a runtime. */
export function partsOf(given: string, family: string): string[] {
  const prefix = realPath(given);
  if (isPersonal(prefix))
    return [...ownLibraries(prefix, family), ...matching(prefix, (name) => name === "pyvenv.cfg")];
  const kinds = [PARTS, OWN_PARTS[family] ?? USUAL_PARTS, ...(isConda(prefix) ? [USUAL_PARTS] : [])];
  const parts = matching(prefix, (name) => kinds.some((kind) => kind.test(name)));
  // Conda keeps Go and the JDK in folders of their own, and their libraries with everything else's.
  const conda = [dirname(prefix), dirname(dirname(prefix))].find(isConda);
  const isNested = conda !== undefined && ["go", "java"].includes(family);
  const all = [...parts, ...(isNested ? partsOf(conda, "conda") : [])];
  // A part that is a link may lead to a home folder.
  return all.filter((part) => !isPersonal(realPath(part)));
}

/**
 * For a runtime that cannot report its prefix. Being in a `bin` folder does not prove that the parent folder belongs to
 * it.
 */
export function installationAround(real: string, family: string): string[] {
  const folder = dirname(real);
  const prefix = basename(folder) === "bin" ? dirname(folder) : folder;
  const isNamedForIt = new RegExp(`^\\.?${family}(c?$|[-\\d])`, "i").test(basename(prefix));
  return isConda(prefix) || isNamedForIt || ownLibraries(prefix, family).length > 0 ? partsOf(prefix, family) : [];
}

/** The shared libraries that one of the organiser's programs loads from outside the system's folders. */
export function librariesOf(executable: string, path: readonly string[]): string[] {
  const lines = probe("/usr/bin/ldd", [executable], path)?.out.split("\n") ?? [];
  const libraries = lines.flatMap((line) => /(?:=> |^\s*)(\/.*) \(0x/.exec(line)?.[1] ?? []);
  return libraries.map((library) => normalize(library)).filter((library) => !isSystemPath(library));
}
