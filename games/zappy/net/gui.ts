import { MAX_FREQUENCY } from "../options.ts";
import { bct, enw, pin, plv, pnw, ppo } from "../rules/lines.ts";
import { MAX_LINE, wordsOf } from "../rules/parse.ts";
import type { Player, World } from "../rules/types.ts";
import { allEggs } from "../rules/world.ts";
import { readCount, readPlayer, readTile } from "./arguments.ts";

export interface GuiDesk {
  readonly world: World;
  readonly frequency: number;
  /** Tells every GUI. */
  setFrequency(frequency: number): void;
}

export type Reply = (lines: readonly string[]) => void;

const HELP: readonly string[] = [
  "# msz        the size of the map",
  "# bct X Y    the contents of a tile",
  "# mct        the contents of every tile",
  "# tna        the teams",
  "# ppo #n     a player's position and orientation",
  "# plv #n     a player's level",
  "# pin #n     a player's inventory",
  "# sgt        the number of time units per second",
  "# sst T      sets the number of time units per second",
];
const ABOUT_PLAYER: Map<string, (player: Player) => string> = new Map(Object.entries({ ppo, plv, pin }));

const msz = (world: World): string => `msz ${world.width} ${world.height}`;
const tna = (world: World): string[] => world.teams.map(({ name }) => `tna ${name}`);

export function greeting({ world, frequency }: GuiDesk): string[] {
  return [
    msz(world),
    `sgt ${frequency}`,
    ...world.tiles.map(bct),
    ...tna(world),
    ...[...world.players.values()].flatMap((player) => [pnw(world, player), pin(player), plv(player)]),
    ...allEggs(world).map(enw),
  ];
}

const WITHOUT_ARGUMENTS: Map<string, (desk: GuiDesk) => readonly string[]> = new Map(
  Object.entries({
    msz: ({ world }: GuiDesk) => [msz(world)],
    mct: ({ world }: GuiDesk) => world.tiles.map(bct),
    tna: ({ world }: GuiDesk) => tna(world),
    sgt: ({ frequency }: GuiDesk) => [`sgt ${frequency}`],
    help: () => HELP,
  }),
);

export function answerGui(desk: GuiDesk, line: string, reply: Reply): void {
  const [name = "", ...words] = line.length > MAX_LINE ? [] : wordsOf(line);
  const plain = WITHOUT_ARGUMENTS.get(name);
  const describe = ABOUT_PLAYER.get(name);
  if (plain) reply(words.length === 0 ? plain(desk) : ["sbp"]);
  else if (describe) {
    const player = words.length === 1 && readPlayer(desk.world, words[0]);
    reply([player ? describe(player) : "sbp"]);
  } else if (name === "bct") {
    const tile = words.length === 2 && readTile(desk.world, words[0], words[1]);
    reply([tile ? bct(tile) : "sbp"]);
  } else if (name === "sst") {
    const frequency = words.length === 1 && readCount(words[0], 1, MAX_FREQUENCY);
    reply([frequency ? `sst ${frequency}` : "sbp"]);
    if (frequency) desk.setFrequency(frequency);
  } else reply(["suc"]);
}
