// Who may see what of a match. The viewer's routes ask on every request.
import { basename } from "node:path";
import { REPLAY_FILE } from "../../match/replay/replay-format.ts";
import { matchFolder } from "../../tournament/folder.ts";
import type { AccessPolicy, MatchAccess } from "../../viewer/http/access.ts";
import { HttpError } from "../../viewer/http/http-error.ts";
import { readSummary, statRunFile } from "../../viewer/runs/run-files.ts";
import type { Arena } from "../arena.ts";
import type { Contest } from "../contest.ts";
import type { Final } from "../store/finals.ts";
import type { User } from "../store/users.ts";
import { actsFor, callerOf } from "./caller.ts";
import { idOf } from "./router.ts";

const isOver = ({ state, revealed }: Final): boolean => state === "complete" && revealed === null;
const notRevealed = (): HttpError => new HttpError(403, "not_revealed", "The organiser has not revealed this yet.");

export function findFinal({ store }: Contest, id: string): Final | undefined {
  return store.finals.find(idOf(/^final-(\d+)$/.exec(id)?.[1]));
}

function ownSeats(user: User | undefined, owners: readonly (number | null)[]): Pick<MatchAccess, "seats" | "download"> {
  const seats = owners.flatMap((owner, seat) => (actsFor(user, owner) ? seat : []));
  return { seats, download: seats.length > 0 };
}

async function ladderAccess({ store }: Contest, id: number, user: User | undefined): Promise<MatchAccess | undefined> {
  const match = store.matches.find(id);
  if (!match) return undefined;
  const folder = store.folderOf("matches", id);
  if (!match.kept || !(match.live || (await statRunFile(folder, REPLAY_FILE)))) {
    throw new HttpError(404, "not_kept", "This match's replay is no longer kept.");
  }
  const owners = store.matches.seats(id).map(({ user_id }) => user_id);
  const own = ownSeats(user, owners);
  // A person must not learn from a bot's log, even their own bot's, what it is about to do.
  const seats = match.live && match.kind === "friendly" ? [] : own.seats;
  return { ...own, seats, folder, seed: !match.live, live: !match.fogged };
}

/** A seed is reused in each rotation of the seats, and all seeds derive from one, so none is shown before the end. */
async function finalAccess(
  { contest, ceremony }: Arena,
  id: string,
  user: User | undefined,
): Promise<MatchAccess | undefined> {
  const [, tournament = "", number] = /^(final-\d+)-(\d+)$/.exec(id) ?? [];
  const final = findFinal(contest, tournament);
  if (!final) return undefined;
  if (!user?.admin && !(await ceremony.isPublic(final, idOf(number)))) throw notRevealed();
  const folder = matchFolder(contest.store.folderOf("finals", final.id), idOf(number));
  if (!(await statRunFile(folder, REPLAY_FILE))) return undefined;
  const byName = new Map(final.owners);
  const owners = (await readSummary(folder))?.bots.map(({ name }) => byName.get(name) ?? null) ?? [];
  return { ...ownSeats(user, owners), folder, seed: isOver(final), live: true, tournament };
}

/** A draft is its team's secret, also from the opponent's team. */
function runAccess({ runs }: Arena, id: string, user: User | undefined): MatchAccess | undefined {
  const run = runs.find(id);
  if (!run || !actsFor(user, run.user)) return undefined;
  return { ...ownSeats(user, run.owners), folder: run.folder, seed: true, live: true };
}

export function arenaPolicy(arena: Arena): AccessPolicy {
  const { contest } = arena;
  return {
    async match(id, request) {
      const user = callerOf(contest, request);
      const access =
        runAccess(arena, id, user) ??
        (await (idOf(id) > 0 ? ladderAccess(contest, idOf(id), user) : finalAccess(arena, id, user)));
      return access && { ...access, redact: (text) => contest.withoutServerPaths(text) };
    },
    tournament(id, request) {
      const final = findFinal(contest, id);
      const isAdmin = callerOf(contest, request)?.admin === 1;
      if (final && final.revealed !== null && !isAdmin) throw notRevealed();
      return (
        final && {
          folder: contest.store.folderOf("finals", final.id),
          seed: isOver(final),
          errors: isAdmin,
          matchId: (path) => `${id}-${Number(basename(path))}`,
        }
      );
    },
    rules: (header) => contest.config.games.get(header.game)?.game,
  };
}
