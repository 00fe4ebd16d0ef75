// Bundles Sky into dist/. Pure-JavaScript packages on the path of `sky run` go into the bundle, because importing
// them file by file takes longer than a short match.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const BUNDLED = ["commander", "execa", "pidusage", "yaml", "zod"];
const ENTRY_POINTS = {
  cli: "src/cli/main.ts",
  index: "src/index.ts",
  game: "src/game/index.ts",
  host: "src/host/index.ts",
  typed: "src/interface/index.ts",
};
// A process or worker of its own is `NAME.entry.ts`, and becomes `dist/NAME.js`.
for (const folder of ["src", "games"]) {
  for (const file of readdirSync(root + folder, { recursive: true })) {
    if (file.endsWith(".entry.ts")) ENTRY_POINTS[basename(file, ".entry.ts")] = `${folder}/${file}`;
  }
}

const { dependencies } = JSON.parse(readFileSync(`${root}package.json`, "utf8"));
rmSync(`${root}dist`, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: ENTRY_POINTS,
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  logLevel: "warning",
});
if (existsSync(`${root}scripts/build-web.js`)) await import("./build-web.js");
