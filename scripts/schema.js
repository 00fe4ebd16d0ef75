// Writes match.schema.json from the schema that Sky itself reads match files by.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const path = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const outfile = path("dist/match-schema.js");
await build({
  entryPoints: [path("src/match/config/match-schema.ts")],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
const { matchJsonSchema } = await import(outfile);
writeFileSync(path("match.schema.json"), `${JSON.stringify(matchJsonSchema(), null, 2)}\n`);
