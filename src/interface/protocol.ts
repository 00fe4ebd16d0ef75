import type { GameState } from "../game/game.ts";
import type { LockstepProtocol } from "../game/protocol.ts";
import { type TypedCalls, TypedConversation, type UntypedBot } from "./conversation.ts";
import { BOT_LANGUAGES, packageBot } from "./generate.ts";
import { READY_VARIABLE } from "./handshake.ts";
import { parseInterface } from "./parse.ts";

/**
 * The text of a `.game` file. `bot` does not exist at run time: it only carries the types that `sky generate` wrote.
 */
export type InterfaceText<Bot> = string & { readonly bot?: Bot };

/** The protocol in which a contestant writes only the functions that an interface file declares. */
export function typedProtocol<Bot = UntypedBot, Options = unknown, State extends GameState = GameState, View = unknown>(
  text: InterfaceText<Bot>,
  calls: TypedCalls<NoInfer<Bot>, Options, State, View>,
): LockstepProtocol<Options, State, View> {
  const model = parseInterface(text);
  const languages = Object.values(BOT_LANGUAGES);
  return {
    pace: "lockstep",
    startUp: () => ({ env: { [READY_VARIABLE]: "1" } }),
    complete(source) {
      const language = languages.find(({ extension }) => extension === source.extension);
      return language && packageBot(model, language, source.text);
    },
    skeletons: () => Object.fromEntries(languages.map(({ extension, skeleton }) => [extension, skeleton(model)])),
    open: (link, info) => new TypedConversation(model, calls, link, info),
  };
}
