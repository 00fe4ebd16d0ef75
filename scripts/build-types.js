// Writes the declarations of the public API into dist/types.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const compiler = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
const tsc = (args, output) =>
  execFileSync(process.execPath, [compiler, ...args], { cwd: root, stdio: ["ignore", output, 2], encoding: "utf8" });

tsc(["--project", "tsconfig.types.json"], 2);
const { exports } = JSON.parse(readFileSync(`${root}package.json`, "utf8"));
const entries = Object.values(exports).flatMap(({ types }) => (types ? join(root, types) : []));
// The declarations use Node's types, which TypeScript loads only when it is asked to.
for (const entry of entries) writeFileSync(entry, `/// <reference types="node" />\n${readFileSync(entry, "utf8")}`);

// tsc declares every file that the code imports, but the public types reach few of them.
const reached = new Set(
  tsc(["--ignoreConfig", "--listFilesOnly", "--module", "nodenext", ...entries], "pipe").split("\n"),
);
const folder = join(root, "dist/types");
for (const file of readdirSync(folder, { recursive: true }).sort().reverse()) {
  const path = join(folder, file);
  if (file.endsWith(".d.ts") ? !reached.has(path) : readdirSync(path).length === 0) rmSync(path, { recursive: true });
}
