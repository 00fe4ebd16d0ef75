import { MAX_FREQUENCY } from "../options.ts";
import { itemList } from "../rules/lines.ts";
import type { Order } from "../rules/orders.ts";
import { textAfter } from "../rules/parse.ts";
import { ritualParty } from "../rules/ritual.ts";
import { MAX_EGGS, RESOURCES, TOP_LEVEL } from "../rules/tables.ts";
import type { Player } from "../rules/types.ts";
import { teamOf } from "../rules/world.ts";
import { readCount, readPlayer, readTile, teamNamed } from "./arguments.ts";
import type { GuiDesk } from "./gui.ts";
import type { Table } from "./players.ts";

export interface AdminDesk extends GuiDesk, Table {
  sendPlayers(line: string): void;
  sendGuis(lines: readonly string[]): void;
  setPaused(paused: boolean): void;
  restart(): void;
  quit(): void;
  /** Returns whether the log could be sent there. */
  setLogOutput(name: string): boolean;
}

/** Lines to answer with, an order, or something to do after the `ok`. Nothing, or `false`, is `ko`. */
export type Outcome = { lines: string[] } | Order | (() => void) | undefined | false;

interface AdminCommand {
  /** Its arguments. One in brackets may be left out, and `text` takes the rest of the line. */
  usage: string;
  run(desk: AdminDesk, words: string[], line: string): Outcome;
}

/** `Look` names every item on a tile, so a tile must hold far fewer than an inventory may. */
const MAX_ON_TILE: number = 10_000;
const MAX_HELD: number = 2 ** 31 - 1;

function readResources(word: string | undefined): number[] | undefined {
  const chosen = [...RESOURCES.keys()].filter((resource) => word === "all" || word === RESOURCES[resource]);
  return chosen.length > 0 ? chosen : undefined;
}

function setTile({ world }: AdminDesk, [x, y, resource, quantity]: string[]): Outcome {
  const [tile, resources, count] = [
    readTile(world, x, y),
    readResources(resource),
    readCount(quantity, 0, MAX_ON_TILE),
  ];
  return tile && resources && count !== undefined && ["tile", tile.x, tile.y, resources, count];
}

function toggle(name: "noFood" | "noRefill"): AdminCommand {
  return {
    usage: "true|false",
    run: (_, [word]) => (word === "true" || word === "false") && ["switch", name, word === "true"],
  };
}

function describe({ id, x, y, level, items }: Player): string[] {
  return [`#id [${id}]`, `#pos [${x}][${y}]`, `#level [${level}]`, `#[${itemList(items)}]`];
}

function help(): Outcome {
  const usages = Array.from(ADMIN_COMMANDS, ([name, { usage }]) => `#${name} ${usage}`.trimEnd());
  return { lines: ["#/login password", ...usages] };
}

const COMMANDS: Record<string, AdminCommand> = {
  "/help": { usage: "", run: help },
  "/clients": {
    usage: "[id]",
    run({ world }, [id]) {
      const players = id === undefined ? [...world.players.values()] : [readPlayer(world, id)];
      const lines = players.flatMap((player) => (player ? describe(player) : []));
      return lines.length > 0 && { lines };
    },
  },
  "/send_ais": { usage: "text", run: (desk, _, line) => () => desk.sendPlayers(`#${textAfter(line, 1)}`) },
  "/send_guis": { usage: "text", run: (desk, _, line) => () => desk.sendGuis([`smg ${textAfter(line, 1)}`]) },
  "/set_inventory": {
    usage: "id resource|all quantity",
    run({ world }, [id, resource, quantity]) {
      const [player, resources, count] = [
        readPlayer(world, id),
        readResources(resource),
        readCount(quantity, 0, MAX_HELD),
      ];
      return player && resources && count !== undefined && ["inventory", player.id, resources, count];
    },
  },
  "/tp": {
    usage: "id x y",
    run({ world }, [id, x, y]) {
      const [player, tile] = [readPlayer(world, id), readTile(world, x, y)];
      return player && tile && ["move", player.id, tile.x, tile.y];
    },
  },
  "/kill": {
    usage: "id",
    run({ world }, [id]) {
      const player = readPlayer(world, id);
      return player && ["kill", player.id];
    },
  },
  "/set_level": {
    usage: "id level",
    run({ world }, [id, word]) {
      const [player, level] = [readPlayer(world, id), readCount(word, 1, TOP_LEVEL)];
      return player && level !== undefined && ["level", player.id, level];
    },
  },
  "/quit": { usage: "", run: (desk) => () => desk.quit() },
  "/clear": { usage: "", run: () => ({ lines: ["ok"] }) },
  "/pause": { usage: "", run: (desk) => () => desk.setPaused(true) },
  "/play": { usage: "", run: (desk) => () => desk.setPaused(false) },
  "/restart": { usage: "", run: (desk) => () => desk.restart() },
  "/set_teams_slots": {
    usage: "team quantity",
    run({ world }, [name, quantity]) {
      const [team, count] = [teamNamed(world, name), readCount(quantity, 0, MAX_EGGS)];
      return team !== -1 && count !== undefined && ["slots", team, count];
    },
  },
  "/set_freq": {
    usage: "frequency",
    run(desk, [word]) {
      const frequency = readCount(word, 1, MAX_FREQUENCY);
      return frequency !== undefined && (() => desk.setFrequency(frequency));
    },
  },
  "/no_refill": toggle("noRefill"),
  "/no_food": toggle("noFood"),
  "/set_tile": { usage: "x y resource|all quantity", run: setTile },
  "/clear_tile": { usage: "x y resource|all", run: (desk, words) => setTile(desk, [...words, "0"]) },
  "/fork": {
    usage: "team x y",
    run({ world }, [name, x, y]) {
      const [team, tile] = [teamNamed(world, name), readTile(world, x, y)];
      return team !== -1 && teamOf(world, team).eggs.length < MAX_EGGS && tile && ["egg", team, tile.x, tile.y];
    },
  },
  "/incantate": {
    usage: "x y level",
    run({ world }, [x, y, word]) {
      const [tile, level] = [readTile(world, x, y), readCount(word, 1, TOP_LEVEL - 1)];
      return tile && level !== undefined && ritualParty(world, tile, level) && ["ritual", tile.x, tile.y, level];
    },
  },
  "/broadcast": {
    usage: "x y [text]",
    run({ world }, [x, y], line) {
      const tile = readTile(world, x, y);
      return tile && ["sound", tile.x, tile.y, textAfter(line, 3)];
    },
  },
  "/set_logger_output": {
    usage: "OUT|ERROR|file",
    run: (desk, [name = ""]) => desk.setLogOutput(name) && { lines: ["ok"] },
  },
};

export const ADMIN_COMMANDS: ReadonlyMap<string, AdminCommand> = new Map(Object.entries(COMMANDS));
