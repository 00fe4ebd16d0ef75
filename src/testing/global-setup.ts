import { execFileSync } from "node:child_process";

export default function setup() {
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
  // Otherwise each test that has a cache of its own would compile it again.
  execFileSync(process.execPath, ["scripts/pack-launcher.js"], { stdio: "inherit" });
}
