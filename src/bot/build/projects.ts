// Cargo projects and Go modules: how they are built, and which of the programs that come out is the bot.
import { basename, join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { entriesOf, isExecutableFile, statOf } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { languageOf } from "./languages.ts";
import { ownFile, readStart } from "./script.ts";

export interface ProjectBuild {
  build: string[];
  /** The line that starts it, given the folder in which it was built. */
  run(built: string): string[];
}

const GO_OUTPUT: string = "sky-build";
/** What `cargo vendor` asks its user to put into .cargo/config.toml, which is easily lost with other dot-files. */
const VENDORED_CRATES: string[] = [
  "--config=source.crates-io.replace-with='vendored-sources'",
  "--config=source.vendored-sources.directory='vendor'",
];

const has = (folder: string, name: string): boolean => ownFile({ root: folder }, name) !== undefined;

/** Such as a `main.py` beside the Cargo.toml of its extension module. That file is then the bot. */
function hasMainInOtherLanguage(folder: string): boolean {
  const own = has(folder, "Cargo.toml") ? "Rust" : "Go";
  const mains = entriesOf(folder).filter((name) => /^main\.\w+$/i.test(name) && has(folder, name));
  const languages = mains.flatMap((name) => languageOf(name)?.name ?? []);
  return languages.length > 0 && !languages.includes(own);
}

/** Whether a folder is a Cargo project or a Go module, which Sky builds and runs with no `bot.yaml`. */
export const isProject = (folder: string): boolean =>
  (has(folder, "Cargo.toml") || has(folder, "go.mod")) && !hasMainInOtherLanguage(folder);

function madeProgram(built: string, output: string, preferred: readonly (string | undefined)[]): string {
  const names = entriesOf(join(built, output)).filter(
    (name) => !name.endsWith(".so") && has(built, join(output, name)) && isExecutableFile(join(built, output, name)),
  );
  const chosen = names.length === 1 ? names[0] : preferred.find((name) => name !== undefined && names.includes(name));
  if (chosen !== undefined) return `./${output}/${chosen}`;
  const made = names.length > 0 ? `several programs (${excerpt(names.join(", "), 200)})` : `no program in ${output}`;
  throw new InputError(
    `the build produced ${made}. Say which one is the bot, with \`build\` and \`run\` in a bot.yaml.`,
  );
}

function cargoBuild(folder: string, flags: string[], run: string[] | undefined, args: string[]): ProjectBuild {
  const manifest = readStart(join(folder, "Cargo.toml"));
  const setting = (key: string): string | undefined =>
    new RegExp(`^[ \\t]*${key}[ \\t]*=[ \\t]*["']([\\w-]+)`, "m").exec(manifest)?.[1];
  const isConfigured = has(folder, ".cargo/config.toml") || has(folder, ".cargo/config");
  const vendored = !isConfigured && statOf(join(folder, "vendor"))?.isDirectory() ? VENDORED_CRATES : [];
  const output = flags.some((flag) => flag === "--release" || flag === "-r") ? "target/release" : "target/debug";
  return {
    build: ["cargo", "build", ...flags, ...vendored],
    run: (built) => run ?? [madeProgram(built, output, [setting("default-run"), setting("name")]), ...args],
  };
}

function goBuild(targets: string[], args: string[], name: string | undefined): ProjectBuild {
  return {
    build: ["go", "build", "-o", `${GO_OUTPUT}/`, ...targets],
    run: (built) => [madeProgram(built, GO_OUTPUT, [name, "bot", "agent"]), ...args],
  };
}

function goModuleBuild(folder: string): ProjectBuild {
  const sources = entriesOf(folder).filter((name) => name.endsWith(".go") && has(folder, name));
  const isProgram = sources.slice(0, 100).some((name) => /^package main\b/m.test(readStart(join(folder, name))));
  const name = /^module[ \t]+"?([^\s"]+)/m.exec(readStart(join(folder, "go.mod")))?.[1];
  return goBuild([isProgram ? "." : "./..."], [], name && basename(name));
}

/** `go run` takes flags, then a package or files, then the program's arguments. */
function goRunBuild(words: string[]): ProjectBuild {
  const first = words.findIndex((word) => word.startsWith(".") || word.endsWith(".go"));
  let end = (first < 0 ? words.findIndex((word) => !word.startsWith("-")) : first) + 1;
  while (words[end - 1]?.endsWith(".go") && words[end]?.endsWith(".go")) end++;
  return goBuild(words.slice(0, end), words.slice(end), undefined);
}

/**
 * How to build a folder that has no `build`, if it is a project. A `run` of `cargo run` or `go run` is split into a
 * build and a start, so that no match waits for the compiler.
 */
export function projectBuild(folder: string, run: string[] | undefined): ProjectBuild | undefined {
  const [program, verb, ...rest] = run ?? [];
  if (!run && !isProject(folder)) return undefined;
  if (program === "go" && verb === "run") return goRunBuild(rest);
  if (!has(folder, "Cargo.toml")) return run ? undefined : goModuleBuild(folder);
  if (program === undefined) return cargoBuild(folder, ["--release"], undefined, []);
  if (program === "cargo" && verb === "run") {
    const split = rest.includes("--") ? rest.indexOf("--") : rest.length;
    return cargoBuild(folder, rest.slice(0, split), undefined, rest.slice(split + 1));
  }
  const profile = /^(?:\.\/)?target\/(release|debug)\//.exec(program)?.[1];
  if (profile === undefined || has(folder, program)) return undefined;
  return cargoBuild(folder, profile === "release" ? ["--release"] : [], run, []);
}

/** What Cargo made on the author's machine, if Cargo is to build the bot here. It is often gigabytes. */
export function staleOutput(folder: string, { build, run }: { build?: string[]; run?: string[] }): string[] {
  const line = build ?? run;
  const isRebuilt = has(folder, "Cargo.toml") && (line ? line[0] === "cargo" : isProject(folder));
  return isRebuilt && statOf(join(folder, "target"), "link")?.isDirectory() ? [join(folder, "target")] : [];
}

/** Settings that keep Cargo and Go off the network, within a build's memory, and out of the folders above `folder`. */
export function toolSettings(folder: string): Record<string, string> {
  return {
    CARGO_NET_OFFLINE: "true",
    CARGO_BUILD_JOBS: "2",
    // Without namespaces Cargo would find ~/.cargo/config.toml, and fail to read it. Nothing else ends its search.
    __CARGO_TEST_ROOT: folder,
    GOPROXY: "off",
    GOTOOLCHAIN: "local",
    GOFLAGS: "-buildvcs=false",
    ...(!has(folder, "go.work") && { GOWORK: "off" }),
  };
}
