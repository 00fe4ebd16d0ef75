#!/usr/bin/env node
require("../dist/start.cjs").start("cli", process.argv[2]);
