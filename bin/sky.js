#!/usr/bin/env node
if (require("node:fs").existsSync(`${__dirname}/../dist/start.cjs`)) {
  require("../dist/start.cjs").start("cli", process.argv[2]);
} else {
  console.error(
    "sky: Sky has not been built. In a clone, run npm install. From git, install without --ignore-scripts.",
  );
  process.exitCode = 1;
}
