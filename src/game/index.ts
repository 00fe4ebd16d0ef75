// `sky-arena/game`: all that a game's rules and protocols need.
export { z } from "zod";
export type { FuzzReport, FuzzSettings } from "./authoring/fuzz-game.ts";
export { fuzzGame } from "./authoring/fuzz-game.ts";
export type { PlayedGame, PlayMovesSettings } from "./authoring/play-moves.ts";
export { playMoves } from "./authoring/play-moves.ts";
export type {
  Context,
  Game,
  GameState,
  GameStatus,
  LogEntry,
  MoveNote,
  StarterMove,
  Step,
  ViewContext,
} from "./game.ts";
export { defineGame, InvalidOptions } from "./game.ts";
export type { Guest, HostCommand, HostContext, HostedGame, WatchCommand, WatchContext } from "./hosting.ts";
export type { BookFormat, MatchRecord, Notation } from "./notation.ts";
export type {
  BotLink,
  BotNetwork,
  BotPackage,
  BotUpdate,
  Conversation,
  InitCall,
  LiveGame,
  LockstepProtocol,
  Protocol,
  RealTimeMatch,
  RealTimeProtocol,
  RealTimeServer,
  Reports,
  Retelling,
  SeatInfo,
  StartUp,
} from "./protocol.ts";
export type { Random, Seed } from "./random.ts";
export { createRandom } from "./random.ts";
export type { Color, Control, Point, Scene, Shape } from "./scene.ts";
export type { GameDefaults } from "./settings.ts";
