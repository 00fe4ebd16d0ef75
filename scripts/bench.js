// Bundles the benchmarks, which are TypeScript, and runs the topics named on the command line, or all of them.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

await build({
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  entryPoints: ["bench/main.ts"],
  outdir: "dist/bench",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
  logLevel: "warning",
});
await import("../dist/bench/main.js");
