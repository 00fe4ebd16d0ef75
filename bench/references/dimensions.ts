import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const BOT: string = String.raw`
require("node:readline").createInterface({ input: process.stdin }).on("line", () => process.stdout.write("rock\nD_FINISH\n"));`;

/** Rock-paper-scissors on that runner's own protocol. The clock starts at the first turn's answers. */
const MATCH: string = `
const { create, Design, Logger, Match } = require("dimensions-ai");
const turns = Number(process.argv[2]);
let began;
class Hands extends Design {
  async initialize(match) {
    match.state = { turn: 0 };
    await match.sendAll("start");
  }
  async update(match, commands) {
    if (commands.length !== 2) throw new Error("A bot did not answer");
    began ??= performance.now();
    if (match.state.turn++ === turns) {
      console.log((performance.now() - began) / 1000);
      return Match.Status.FINISHED;
    }
    await match.sendAll(commands.map(({ command }) => command).join(" "));
  }
  async getResults() {
    return {};
  }
}
const quiet = { loggingLevel: Logger.LEVEL.NONE };
const dimension = create(new Hands("hands"), { ...quiet, activateStation: false, observe: false, secureMode: false });
dimension.runMatch(["./bot.js", "./bot.js"], { ...quiet, storeErrorLogs: false }).then(() => process.exit());`;

/** Installs dimensions-ai under `parent`, and gives a function for the seconds that it takes to play some turns. */
export function installDimensions(parent: string): (turns: number) => number {
  const cwd = join(parent, "dimensions");
  mkdirSync(cwd);
  for (const [name, text] of Object.entries({ "package.json": "{}", "bot.js": BOT, "match.js": MATCH })) {
    writeFileSync(join(cwd, name), text);
  }
  execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--prefer-offline", "dimensions-ai@5.1.3"], {
    cwd,
    stdio: "pipe",
  });
  return (turns) => Number(execFileSync(process.execPath, ["match.js", String(turns)], { cwd, encoding: "utf8" }));
}
