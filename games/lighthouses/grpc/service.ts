import type { MethodDefinition } from "@grpc/grpc-js";
import { fromJSON } from "@grpc/proto-loader";

export interface WirePosition {
  X: number;
  Y: number;
}

export interface WireLighthouse {
  Position: WirePosition;
  Owner: number;
  Energy?: number;
  Connections?: WirePosition[];
  HaveKey?: boolean;
}

export interface NewPlayer {
  name: string;
  serverAddress: string;
}

export interface NewPlayerInitialState {
  PlayerID: number;
  PlayerCount: number;
  Position: WirePosition;
  Map: { Row: number[] }[];
  Lighthouses: WireLighthouse[];
}

export interface NewTurn {
  Position: WirePosition;
  Score?: number;
  Energy?: number;
  View: { Row: number[] }[];
  Lighthouses: WireLighthouse[];
}

export interface NewAction {
  Action: number;
  Destination: WirePosition | null;
  Energy: number;
}

/** Fields are numbered from 1 in the order given. The enum `Action` is an int32 on the wire. */
const MESSAGES: Record<string, Record<string, string>> = {
  NewPlayer: { name: "string", serverAddress: "string" },
  PlayerID: { PlayerID: "int32" },
  Position: { X: "int32", Y: "int32" },
  MapRow: { Row: "int32[]" },
  Lighthouse: { Position: ".Position", Owner: "int32", Energy: "int32", Connections: ".Position[]", HaveKey: "bool" },
  NewPlayerInitialState: {
    PlayerID: "int32",
    PlayerCount: "int32",
    Position: ".Position",
    Map: ".MapRow[]",
    Lighthouses: ".Lighthouse[]",
  },
  PlayerReady: { Ready: "bool" },
  NewTurn: { Position: ".Position", Score: "int32", Energy: "int32", View: ".MapRow[]", Lighthouses: ".Lighthouse[]" },
  NewAction: { Action: "int32", Destination: ".Position", Energy: "int32" },
};

interface GameService {
  Join: MethodDefinition<NewPlayer, { PlayerID: number }>;
  InitialState: MethodDefinition<NewPlayerInitialState, { Ready: boolean }>;
  Turn: MethodDefinition<Partial<NewTurn>, NewAction>;
}

function describeMessage(fields: Record<string, string>): { fields: Record<string, { id: number; type: string }> } {
  const described = Object.entries(fields).map(([name, type], index) => [
    name,
    { id: index + 1, type: type.replace("[]", ""), ...(type.endsWith("[]") && { rule: "repeated" }) },
  ]);
  return { fields: Object.fromEntries(described) };
}

function loadService(): GameService {
  const messages = Object.entries(MESSAGES).map(([name, fields]) => [name, describeMessage(fields)]);
  const methods = {
    Join: { requestType: "NewPlayer", responseType: "PlayerID" },
    InitialState: { requestType: "NewPlayerInitialState", responseType: "PlayerReady" },
    Turn: { requestType: "NewTurn", responseType: "NewAction" },
  };
  const nested = { ...Object.fromEntries(messages), GameService: { methods } };
  return fromJSON({ nested }, { keepCase: true, defaults: true }).GameService as unknown as GameService;
}

/** The engine serves `Join`, and each bot the other two. */
export const SERVICE: GameService = loadService();
