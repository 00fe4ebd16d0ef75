// npm runs this to pack Sky, to install it from git, and after `npm install` in a clone.
import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = realpathSync(fileURLToPath(new URL("..", import.meta.url)));

/**
 * To install from git, npm makes a temporary clone and starts a second npm in it. Under --global the second one inherits
 * that flag, and replaces the folder that the first is about to fill with a link to the clone, which is then deleted.
 * This puts an empty folder back, and returns whether it had to.
 *
 * The link would also swallow dependencies that were being unpacked. npm unpacks a package that has bundleDependencies
 * before all of its other dependencies, which is the only reason that package.json bundles one.
 */
function undoGlobalLink() {
  const { _PACOTE_NO_PREPARE_: isSecondNpm, npm_config_global_prefix: prefix } = process.env;
  if (!isSecondNpm || !prefix) return false;
  const folder = join(prefix, "lib/node_modules/sky-arena");
  if (!existsSync(folder) || !lstatSync(folder).isSymbolicLink() || realpathSync(folder) !== root) return false;
  unlinkSync(folder);
  mkdirSync(folder);
  return true;
}

// The first npm runs this script again, and that run builds.
if (!undoGlobalLink()) {
  execFileSync(process.execPath, ["scripts/setup.js", "--packages"], { cwd: root, stdio: "inherit" });
  await import("./pack.js");
}
