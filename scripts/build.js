// Bundles Sky into dist/. Pure-JavaScript packages on the path of `sky run` go into the bundle, because importing
// them file by file takes longer than a short match.
import { readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const BUNDLED = ["commander", "execa", "pidusage", "yaml", "zod"];
const ENTRY_POINTS = {
  cli: "src/cli/main.ts",
  index: "src/index.ts",
  game: "src/game/index.ts",
  host: "src/host/index.ts",
};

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
