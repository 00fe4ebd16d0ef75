import { excerpt, InputError, readFlags, readPort, readWholeNumber } from "sky-arena/host";
import { MAX_FREQUENCY, MAX_SIDE, MAX_TEAMS, type Options, teamNamesProblem } from "../options.ts";
import { MAX_EGGS } from "../rules/tables.ts";
import type { GuiDialect } from "./gui-dialect.ts";

export interface HostSettings {
  port: number;
  password: string | undefined;
  maxUnsentBytes: number;
  dialect: GuiDialect;
  options: Options;
}

export const HOST_USAGE: string = `USAGE: sky host zappy -p port -x width -y height -n name1 name2 ... -c clientsNb [-f freq]

  -p port               the TCP port; 0 picks a free one
  -x width, -y height   the size of the map, 1 to ${MAX_SIDE}
  -n name ...           the teams
  -c clientsNb          free slots that each team starts with
  -f freq               time units per second, 1 to ${MAX_FREQUENCY} (default: 100)
  --display-eggs BOOL   true shows eggs in Look (default: false)
  --bare-ids            for GUIs that expect ids without #
  --ens                 for GUIs that expect "ens #e X Y" for an egg that no player laid
  --password TEXT       enables the ADMIN protocol; set ZAPPY_PASSWORD instead to hide it from ps
  --max-unsent MIB      drop a client that has more unread output than this (default: 16)
  --host ADDRESS        where to listen (default: loopback)
  --logs DIR, --seed N  the folder for the replay, and the world's random seed

Example:
  sky host zappy -p 4242 -x 10 -y 10 -n red blue -c 3 -f 100`;

function required<Value>(flag: string, meaning: string, value: Value | undefined): Value {
  if (value === undefined) throw new InputError(`${flag} (${meaning}) is missing.`);
  return value;
}

/** Returns nothing if help is asked for. */
export function readHostFlags(args: string[], env: Record<string, string | undefined>): HostSettings | undefined {
  const { flags, words } = readFlags(args, {
    "-p": "value",
    "-x": "value",
    "-y": "value",
    "-n": "list",
    "-c": "value",
    "-f": "value",
    "--display-eggs": "value",
    "--bare-ids": "switch",
    "--ens": "switch",
    "--password": "value",
    "--max-unsent": "value",
    "--help": "switch",
    "-help": "switch",
    "-h": "switch",
  });
  if (flags["--help"] || flags["-help"] || flags["-h"]) return undefined;
  if (words[0] !== undefined) throw new InputError(`"${excerpt(words[0], 40)}" is not a flag or the value of one.`);
  const port = readPort("-p", required("-p", "the port", flags["-p"]));
  const width = readWholeNumber("-x", required("-x", "the width", flags["-x"]), 1, MAX_SIDE);
  const height = readWholeNumber("-y", required("-y", "the height", flags["-y"]), 1, MAX_SIDE);
  const teams = required("-n", "the team names", flags["-n"]);
  const problem = teams.length > MAX_TEAMS ? `there may be at most ${MAX_TEAMS} teams` : teamNamesProblem(teams);
  if (problem) throw new InputError(`-n: ${excerpt(problem, 300)}.`);
  const displayEggs = flags["--display-eggs"] ?? "false";
  if (displayEggs !== "true" && displayEggs !== "false") {
    throw new InputError(`--display-eggs must be true or false, not "${excerpt(displayEggs, 40)}".`);
  }
  return {
    port,
    password: (flags["--password"] ?? env.ZAPPY_PASSWORD)?.trim() || undefined,
    maxUnsentBytes: readWholeNumber("--max-unsent", flags["--max-unsent"] ?? "16", 1, 256) * 1024 * 1024,
    dialect: { bareIds: flags["--bare-ids"] ?? false, ens: flags["--ens"] ?? false },
    options: {
      width,
      height,
      teams,
      clients: readWholeNumber("-c", required("-c", "the slots of each team", flags["-c"]), 1, MAX_EGGS),
      frequency: readWholeNumber("-f", flags["-f"] ?? "100", 1, MAX_FREQUENCY),
      display_eggs: displayEggs === "true",
      no_food: false,
      max_units: Number.MAX_SAFE_INTEGER,
      max_players: Number.MAX_SAFE_INTEGER,
      max_programs: 1,
      tcp_seats: [...teams.keys()],
      hosted: true,
    },
  };
}
