// This type is public, so its file must not import Fastify, whose types do not ship with Sky.
export interface Listening {
  /** Without a slash at its end. */
  url: string;
  close(): Promise<void>;
}
