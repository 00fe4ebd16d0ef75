import type { Game } from "sky-arena/game";
import type { Command } from "./actions.ts";
import type { Options } from "./options.ts";
import type { Spectacle } from "./spectacle.ts";
import type { View } from "./view.ts";
import type { State } from "./world.ts";

export type LighthousesGame = Game<Options, State, Command, View, Spectacle, never>;
