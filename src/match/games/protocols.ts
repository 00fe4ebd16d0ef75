import { InputError } from "../../base/errors.ts";
import { didYouMean, excerpt, foldSpelling } from "../../base/text.ts";
import { skyProtocol } from "../../bot/supervise/sky-protocol.ts";
import type { Game } from "../../game/game.ts";
import type { Protocol } from "../../game/protocol.ts";

/** What a bot speaks unless it names another. A game whose bots use plain lines has no other. */
export const usualProtocol = (game: Game): string => game.refereeProgram?.protocol ?? "sky";

export const protocolNames = (game: Game): string[] => [
  ...new Set([usualProtocol(game), ...Object.keys(game.protocols ?? {})]),
];

export async function loadProtocol(game: Game, wanted: string): Promise<Protocol> {
  const names = protocolNames(game);
  const name =
    foldSpelling(wanted) === "sky"
      ? usualProtocol(game)
      : names.find((known) => foldSpelling(known) === foldSpelling(wanted));
  if (name === "sky") return skyProtocol;
  const load = name === undefined ? undefined : game.protocols?.[name];
  if (load) return await load();
  const offer = `${game.name} has no protocol "${excerpt(wanted)}". It offers: ${names.join(", ")}.`;
  throw new InputError(offer + didYouMean(wanted, names));
}
