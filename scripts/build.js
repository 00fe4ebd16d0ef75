// Bundles Sky into dist/ with the packages that it uses: importing them file by file takes longer than a short match,
// and most of their files are never run.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildVendor, useVendor } from "./build-vendor.js";
import { buildWeb } from "./build-web.js";
import { notices } from "./notices.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const LIBRARY = {
  index: "src/index.ts",
  game: "src/game/index.ts",
  host: "src/host/index.ts",
  typed: "src/interface/index.ts",
};

/** A process or thread of its own is `NAME.entry.ts`, and starts from `dist/NAME.js`. */
const entries = Object.fromEntries(
  ["src", "games"]
    .flatMap((folder) => readdirSync(root + folder, { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((file) => file.endsWith(".entry.ts"))
    .map((file) => [basename(file, ".entry.ts"), file]),
);

const forNode = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  metafile: true,
  logLevel: "warning",
};
const shared = { ...forNode, outdir: "dist", plugins: [useVendor] };
const commonJs = {
  ...shared,
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__url" },
};
const OWN_URL = '"use strict"; const __url = require("node:url").pathToFileURL(__filename).href;';

rmSync(`${root}dist`, { recursive: true, force: true });
const [webFiles, vendorFiles, ...results] = await Promise.all([
  buildWeb(),
  buildVendor(root, forNode),
  build({
    ...shared,
    entryPoints: LIBRARY,
    chunkNames: "chunks/[name]-[hash]",
    splitting: true,
    format: "esm",
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  }),
  // Each program is one function, which src/cli/start.ts compiles with cached bytecode.
  build({
    ...commonJs,
    entryPoints: { cli: "src/cli/main.ts", ...entries },
    banner: { js: `(function (require, __filename) { ${OWN_URL}` },
    footer: { js: "})" },
  }),
  build({ ...commonJs, entryPoints: { start: "src/cli/start.ts" }, banner: { js: OWN_URL } }),
]);
const nodeFiles = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync(`${root}dist/THIRD-PARTY-NOTICES.txt`, notices(root, [...nodeFiles, ...vendorFiles, ...webFiles]));
for (const name of Object.keys(entries)) {
  writeFileSync(`${root}dist/${name}.js`, `import { start } from "./start.cjs";\nstart("${name}");\n`);
}
for (const name of ["cli", ...Object.keys(entries)]) {
  const path = `${root}dist/${name}.cjs`;
  const code = readFileSync(path, "utf8");
  // esbuild has escaped all other text. An escape means the same in a regular expression, but not in a raw template.
  if (/String\.raw`[^`]*[\u0080-\uffff]/.test(code)) throw new Error("A String.raw template must hold ASCII alone.");
  writeFileSync(
    path,
    code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
}
