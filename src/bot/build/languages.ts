import { extname } from "node:path";
import type { BotPackage } from "../../game/protocol.ts";
import { javaMainClass } from "./java-main.ts";

export interface Language {
  name: string;
  extensions: string[];
  /** For a script: the program that runs it, and those that a `#!` line may choose instead. */
  interpreter?: { usual: string; family: RegExp };
  /** For a language that is built. `file` is a safe name for the source. */
  compile?(file: string, text: string): BotPackage;
}

const toBinary =
  (...command: string[]): Language["compile"] =>
  (file, text) => ({
    files: { [file]: text },
    build: command.map((word) => (word === "FILE" ? file : word)),
    run: ["./bot"],
  });

/** Lets a module that was written for `require` run as an ES module. */
const REQUIRE: string = 'import{createRequire as $r}from"node:module";const require=$r(import.meta.url);';
const BUNDLE: string[] = ["--bundle", "--platform=node", "--format=esm", "--target=node20", "--log-level=warning"];

export const LANGUAGES: readonly Language[] = [
  { name: "Python", extensions: [".py"], interpreter: { usual: "python3", family: /^(python|pypy)3/ } },
  { name: "JavaScript", extensions: [".js", ".mjs", ".cjs"], interpreter: { usual: "node", family: /^node$/ } },
  { name: "shell", extensions: [".sh"], interpreter: { usual: "bash", family: /^(ba|da|z|k)?sh$/ } },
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
    compile(_file, text): BotPackage {
      const { file, main } = javaMainClass(text);
      return {
        files: { [file]: text },
        build: ["javac", "-J-XX:TieredStopAtLevel=1", "-encoding", "UTF-8", "-proc:none", "-d", ".", file],
        run: ["java", "-XX:+UseSerialGC", "-cp", ".", main],
      };
    },
  },
  { name: "Go", extensions: [".go"], compile: toBinary("go", "build", "-o", "bot", "FILE") },
];

/** Not source, so it is never read as text. */
export const JAR: Language = { name: "JAR", extensions: [".jar"] };

/** The Debian package for each tool whose absence is the machine's fault, not the bot's. */
export const TOOL_PACKAGES: ReadonlyMap<string, string> = new Map([
  ...["cc", "gcc", "c++", "g++", "make"].map((tool): [string, string] => [tool, "build-essential"]),
  ["python3", "python3"],
  ["python", "python-is-python3"],
  ["bash", "bash"],
  ["rustc", "rustc"],
  ["cargo", "cargo"],
  ["java", "default-jdk-headless"],
  ["javac", "default-jdk-headless"],
  ["clang", "clang"],
  ["clang++", "clang"],
  ["cmake", "cmake"],
  ["go", "golang"],
]);

export function languageOf(path: string): Language | undefined {
  const extension = extname(path).toLowerCase();
  return [...LANGUAGES, JAR].find((language) => language.extensions.includes(extension));
}
