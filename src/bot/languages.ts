import { extname } from "node:path";

export interface Language {
  name: string;
  extensions: string[];
  /** The program on PATH that runs it. */
  interpreter: string;
  /** Interpreters that a `#!` line may choose instead. */
  family: RegExp;
  /** The Debian package that brings it. */
  install: string;
}

export const LANGUAGES: readonly Language[] = [
  { name: "Python", extensions: [".py"], interpreter: "python3", family: /^(python|pypy)3/, install: "python3" },
  { name: "JavaScript", extensions: [".js", ".mjs", ".cjs"], interpreter: "node", family: /^node$/, install: "nodejs" },
  { name: "shell", extensions: [".sh"], interpreter: "bash", family: /^(ba|da|z|k)?sh$/, install: "bash" },
];

export function languageOf(path: string): Language | undefined {
  const extension = extname(path).toLowerCase();
  return LANGUAGES.find((language) => language.extensions.includes(extension));
}
