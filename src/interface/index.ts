// `sky-arena/typed`: interface files, and the protocol that calls a bot's functions through one.
export { parseInterface } from "./parse.ts";
