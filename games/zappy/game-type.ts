import type { Game } from "sky-arena/game";
import type { Options } from "./options.ts";
import type { State } from "./play.ts";
import type { Order } from "./rules/orders.ts";
import type { Move, View } from "./seat.ts";
import type { Spectacle } from "./spectacle.ts";

export type ZappyGame = Game<Options, State, Move, View, Spectacle, Order>;
