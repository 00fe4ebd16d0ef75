// `sky-arena`: Sky's commands as library functions. Everything that is exported here keeps working in every later
// release.
export {
  createForwardModel as createBomberlandModel,
  type ForwardModel as BomberlandModel,
} from "../games/bomberland/forward-model.ts";
export { GameError, InputError, MachineError } from "./base/errors.ts";
export * from "./game/index.ts";
export { writeGenerated as generate } from "./interface/write-files.ts";
export { checkBot, checkBots } from "./library/checks.ts";
export { findMatch } from "./library/find-match.ts";
export { hostGame, watchGame } from "./library/hosts.ts";
export { readInput } from "./library/input.ts";
export { listMatches } from "./library/list-matches.ts";
export { runMatch } from "./library/matches.ts";
export {
  exportReplayHtml,
  readStandings,
  readTune,
  resumeTournament,
  resumeTune,
  runTournament,
  runTune,
  runWorker,
  serveArena,
  serveView,
  submitBot,
} from "./library/on-demand.ts";
export { readPgn } from "./library/pgn.ts";
export { playGame } from "./library/play.ts";
export { readLog, verifyReplay } from "./library/records.ts";
export { rerunMatch } from "./library/rerun.ts";
export type { MatchDescription } from "./match/config/match-schema.ts";
export { listBots, listGames } from "./match/games/catalogue.ts";
export type { BotSummary, Summary } from "./match/output/summary.ts";
export type { Frame, ReplayHeader } from "./match/replay/replay-format.ts";
export { openReplay } from "./match/replay/replay-reader.ts";
export { diagnose } from "./sandbox/doctor.ts";
export { newBot } from "./starters/new-bot.ts";
export { newGame } from "./starters/new-game.ts";
export { newProject } from "./starters/new-project.ts";
export type { TournamentSummary } from "./tournament/report-types.ts";
export type { TuneSummary } from "./tuning/report-types.ts";
