// Takes the `prepare` script out of package.json while npm packs it, and with --undo puts it back. The tarball is built
// already, but npm would warn everyone who installs it that it has an install script.
import { readFileSync, writeFileSync } from "node:fs";

const file = new URL("../package.json", import.meta.url);
const manifest = JSON.parse(readFileSync(file, "utf8"));
manifest.scripts.prepare = process.argv.includes("--undo") ? "node scripts/prepare.js" : undefined;
writeFileSync(file, `${JSON.stringify(manifest, null, 2)}\n`);
