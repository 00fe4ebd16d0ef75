// `sky-arena/typed`: interface files, and the protocol that calls a bot's functions through one.
export type { TypedCalls } from "./conversation.ts";
export type { LanguageName } from "./generate.ts";
export { generateBot } from "./generate.ts";
export type { InterfaceText } from "./protocol.ts";
export { typedProtocol } from "./protocol.ts";
