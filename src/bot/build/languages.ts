import { dirname, extname, join } from "node:path";
import { entriesOf } from "../../base/paths.ts";
import type { BotPackage } from "../../game/protocol.ts";
import { companionsOf } from "./c-sources.ts";
import { javaMainClass } from "./java-main.ts";

export interface Language {
  name: string;
  extensions: string[];
  /** For a script: the program that runs it, unless its `#!` line names another. */
  interpreter?: { usual: string };
  /** For a language that is built. `file` is a safe path for the source, within the bot's `folder` if it has one. */
  compile?(file: string, text: string, folder?: string): BotPackage;
}

const toBinary =
  (...command: string[]): Language["compile"] =>
  (file, text, folder) => {
    const { name, extensions } = languageOf(file) as Language;
    const isLinked = folder !== undefined && name !== "Rust";
    const sources = [file, ...(isLinked ? companionsOf(file, text, folder, extensions) : [])];
    const build = command.flatMap((word) => (word === "FILE" ? sources : word));
    return { files: { [file]: text }, build, run: ["./bot"] };
  };

/**
 * A Go program consists of all the files in its folder. A single file is renamed, since names such as `x_test.go` have
 * a meaning to Go.
 */
function compileGo(file: string, text: string, folder?: string): BotPackage {
  const build = ["go", "build", "-o", "bot"];
  if (folder === undefined) return { files: { "main.go": text }, build: [...build, "main.go"], run: ["./bot"] };
  const sources = entriesOf(join(folder, dirname(file))).filter((name) => /^[^._].*(?<!_test)\.go$/.test(name));
  return { files: {}, build: [...build, ...sources.map((name) => `${dirname(file)}/${name}`)], run: ["./bot"] };
}

/** Lets a module that was written for `require` run as an ES module. */
const REQUIRE: string = 'import{createRequire as $r}from"node:module";const require=$r(import.meta.url);';
const BUNDLE: string[] = ["--bundle", "--platform=node", "--format=esm", "--target=node20", "--log-level=warning"];

export const LANGUAGES: readonly Language[] = [
  { name: "Python", extensions: [".py"], interpreter: { usual: "python3" } },
  { name: "JavaScript", extensions: [".js", ".mjs", ".cjs"], interpreter: { usual: "node" } },
  { name: "shell", extensions: [".sh"], interpreter: { usual: "bash" } },
  { name: "C", extensions: [".c"], compile: toBinary("cc", "-O2", "-pthread", "-o", "bot", "FILE", "-lm") },
  {
    name: "C++",
    extensions: [".cpp", ".cc", ".cxx"],
    compile: toBinary("c++", "-std=gnu++20", "-O2", "-pthread", "-o", "bot", "FILE"),
  },
  {
    name: "Rust",
    extensions: [".rs"],
    compile: toBinary("rustc", "--edition=2021", "-O", "--crate-name=bot", "-Cstrip=debuginfo", "-o", "bot", "FILE"),
  },
  {
    name: "TypeScript",
    extensions: [".ts", ".mts"],
    compile: (file, text) => ({
      files: { [file]: text },
      build: ["esbuild", file, ...BUNDLE, `--banner:js=${REQUIRE}`, "--sourcemap=inline", "--outfile=bot.mjs"],
      run: ["node", "--enable-source-maps", "bot.mjs"],
    }),
  },
  {
    name: "Java",
    extensions: [".java"],
    compile(given, text): BotPackage {
      const { file: name, main } = javaMainClass(text);
      const file = dirname(given) === "." ? name : `${dirname(given)}/${name}`;
      // Its other classes are under the root folder of its package.
      const top = join(dirname(given), "../".repeat(main.split(".").length - 1));
      const sourcePath = top.startsWith("..") ? "." : `./${top}:.`;
      return {
        files: { [file]: text },
        build: [
          "javac",
          "-J-XX:TieredStopAtLevel=1",
          "-encoding",
          "UTF-8",
          "-proc:none",
          "-sourcepath",
          sourcePath,
          "-d",
          ".",
          file,
        ],
        run: ["java", "-XX:+UseSerialGC", "-cp", ".", main],
      };
    },
  },
  { name: "Go", extensions: [".go"], compile: compileGo },
];

/** Not source, so it is never read as text. */
export const JAR: Language = { name: "JAR", extensions: [".jar"] };

/** The Debian package for each tool whose absence is the machine's fault, not the bot's. */
export const TOOL_PACKAGES: ReadonlyMap<string, string> = new Map([
  ...["cc", "gcc", "c++", "g++", "make"].map((tool): [string, string] => [tool, "build-essential"]),
  ["python3", "python3"],
  ["bash", "bash"],
  ["rustc", "rustc"],
  ["cargo", "cargo"],
  ["java", "default-jdk-headless"],
  ["javac", "default-jdk-headless"],
  ["clang", "clang"],
  ["clang++", "clang"],
  ["cmake", "cmake"],
  ["go", "golang-go"],
]);

export function languageOf(path: string): Language | undefined {
  const extension = extname(path).toLowerCase();
  return [...LANGUAGES, JAR].find((language) => language.extensions.includes(extension));
}
