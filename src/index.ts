// `sky-arena`: what a command does, for programs. Whatever is exported here is kept working in every later release.
export {
  createForwardModel as createBomberlandModel,
  type ForwardModel as BomberlandModel,
} from "../games/bomberland/forward-model.ts";
export { GameError, InputError, MachineError } from "./base/errors.ts";
export * from "./game/index.ts";
