import type { BotLink, BotNetwork, Conversation, LockstepProtocol, SeatInfo, StartUp } from "sky-arena/game";
import { excerpt } from "sky-arena/host";
import type { Options } from "../options.ts";
import type { View } from "../view.ts";
import type { State } from "../world.ts";
import { BotClient } from "./bot-client.ts";
import { openJoinDesk } from "./join-desk.ts";

function startUp({ seat, names }: SeatInfo<Options>, ports: BotNetwork["ports"]): StartUp {
  const name = names[seat] as string;
  const [listen, server] = [`127.0.0.1:${ports.bot}`, `127.0.0.1:${ports.game}`];
  return {
    env: { BOT_NAME: name },
    placeholders: { name, listen, server },
    args: [`--bn=${name}`, `--la=${listen}`, `--gs=${server}`],
  };
}

function open(link: BotLink, { seat }: SeatInfo<Options>): Conversation<State, View> {
  const network = link.network as BotNetwork;
  // The address in the bot's Join is never used: Sky connects only to the bot's own network.
  const target = `unix:${network.socketPath("bot")}`;
  const client = new BotClient(link, { target, maxReplyBytes: link.replyLimit, deadlines: false });
  let address: string | undefined;
  let onJoin: (() => void) | undefined;

  const desk = openJoinDesk(({ name, serverAddress }) => {
    if (address === undefined) {
      address = serverAddress;
      const port = network.ports.bot;
      const remark = address.endsWith(`:${port}`)
        ? ""
        : ` It gave the address "${excerpt(address)}", but Sky calls port ${port}.`;
      link.log(`The bot joined as "${excerpt(name)}".${remark}`);
      onJoin?.();
    }
    return seat;
  });
  network.onConnection("game", desk.accept);

  return {
    initBot({ view }): void {
      // No turn is played before every bot is ready, so the view stays valid.
      onJoin = () => client.initBot({ view });
      if (address !== undefined) onJoin();
    },
    getMove(update, timeout): void {
      desk.close();
      client.getMove(update, timeout);
    },
    timedOut: () => client.timedOut(),
    gameOver: () => client.gameOver(),
    close(): void {
      if (address === undefined) link.log(`The bot never called Join on port ${network.ports.game}.`);
      onJoin = undefined;
      desk.close();
      client.close();
    },
  };
}

export const grpc: LockstepProtocol<Options, State, View> = {
  pace: "lockstep",
  network: { serve: { game: 50051 }, call: { bot: 3001 } },
  // The original's join window and its limit for InitialState, 5 s each.
  initSeconds: 10,
  startUp,
  open,
};
