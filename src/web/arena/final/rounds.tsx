import type { VNode } from "preact";
import type { FinalShow } from "../../../arena/finals/final-api.ts";
import type { BracketPairing } from "../../../tournament/report-types.ts";
import { formatNumber } from "../../ui/format.ts";

/** The last rounds of a knockout, which a tree has room for. */
const TREE_ROUNDS: number = 4;
const TIE_BREAKS: Record<string, string> = {
  score: "Drawn, and decided by score",
  seeding: "Drawn, and decided by seeding",
};

type Bracket = readonly BracketPairing[];

const lastRound = (bracket: Bracket): number => Math.max(...bracket.map(({ round }) => round));
const isSingle = (bracket: Bracket): boolean => bracket.every(({ side }) => side === "winners");

export function roundName(bracket: Bracket, { side, round }: Pick<BracketPairing, "side" | "round">): string {
  if (side === "final") return round === 1 ? "Final" : "Deciding final";
  if (!isSingle(bracket)) return `${side === "losers" ? "Losers' round" : "Round"} ${round}`;
  const left = lastRound(bracket) - round;
  return ["Final", "Semi-finals", "Quarter-finals"][left] ?? `Round of ${2 ** (left + 1)}`;
}

/** The team first, since that is who the audience cheers for. */
export function Entrant({ show, name }: { show: FinalShow; name: string }): VNode {
  const team = show.entrants.find((entrant) => entrant.name === name)?.team;
  const bot = team && name.endsWith(` (${team})`) ? name.slice(0, -team.length - 3) : name;
  return (
    <span class="entrant" title={team ? `${team}: ${bot}` : bot}>
      <strong class="clip">{team ?? bot}</strong>
      {team && <small class="clip">{bot}</small>}
    </span>
  );
}

function Pairing({ show, pairing }: { show: FinalShow; pairing: BracketPairing }): VNode {
  const { bots, points, winner, bye, decided_by } = pairing;
  const tieBreak = TIE_BREAKS[decided_by ?? ""];
  return (
    <div class="final-pairing">
      {bots.map((name, place) => (
        <div
          key={place}
          class={name === null ? "vacant" : winner === null ? undefined : name === winner ? "through" : "out"}
        >
          <small class="seed">{name !== null && show.entrants.findIndex((entrant) => entrant.name === name) + 1}</small>
          {name === null ? <span>{bye ? "bye" : "?"}</span> : <Entrant show={show} name={name} />}
          <b title={tieBreak}>
            {points && formatNumber(points[place] ?? 0)}
            {tieBreak && name === winner && "*"}
          </b>
        </div>
      ))}
    </div>
  );
}

function Branch({ show, id, depth }: { show: FinalShow; id: number | null; depth: number }): VNode | null {
  const pairing = show.bracket?.[id ?? -1];
  if (!pairing || depth === 0) return null;
  return (
    <div class="branch">
      {depth > 1 && (
        <div class="feeders">
          {pairing.from.map((from) => (
            <Branch key={from} show={show} id={from} depth={depth - 1} />
          ))}
        </div>
      )}
      <Pairing show={show} pairing={pairing} />
    </div>
  );
}

/** Two halves that meet in the final, always as wide as the screen. */
function Tree({ show, bracket }: { show: FinalShow; bracket: Bracket }): VNode {
  const final = bracket.at(-1) as BracketPairing;
  const depth = Math.min(TREE_ROUNDS, final.round) - 1;
  const columns = Array.from({ length: 2 * depth + 1 }, (_, column) => final.round - Math.abs(column - depth));
  return (
    <div class="tree" style={{ "--columns": columns.length }}>
      <div class="tree-names">
        {columns.map((round, column) => (
          <h3 key={column}>{roundName(bracket, { side: "winners", round })}</h3>
        ))}
      </div>
      <div class="tree-pairings">
        <Branch show={show} id={final.from[0]} depth={depth} />
        <Pairing show={show} pairing={final} />
        <div class="mirrored">
          <Branch show={show} id={final.from[1]} depth={depth} />
        </div>
      </div>
    </div>
  );
}

/** Pairings by round, the latest first. */
function Grids(props: { show: FinalShow; bracket: Bracket; pairings: Bracket; class?: string }): VNode {
  const pairings = props.pairings.filter(({ bye, bots }) => !bye && bots.some((name) => name !== null));
  const nameOf = (pairing: BracketPairing): string => roundName(props.bracket, pairing);
  return (
    <div class={`rounds ${props.class ?? ""}`}>
      {[...new Set(pairings.map(nameOf))].reverse().map((name) => (
        <section key={name} class="round">
          <h3>{name}</h3>
          <div class="final-pairings">
            {pairings
              .filter((pairing) => nameOf(pairing) === name)
              .map((pairing) => (
                <Pairing key={pairing.id} show={props.show} pairing={pairing} />
              ))}
          </div>
        </section>
      ))}
    </div>
  );
}

/** Those that have just been decided. */
function currentPairings(bracket: Bracket): Bracket {
  const followed = new Set(bracket.flatMap(({ points, from }) => (points ? from : [])));
  return bracket.filter(({ id, points }) => points && !followed.has(id));
}

/** A knockout. `brief` keeps to what fits on a projector. */
export function Rounds({ show, bracket, brief }: { show: FinalShow; bracket: Bracket; brief: boolean }): VNode {
  const firstInTree = isSingle(bracket) ? lastRound(bracket) - TREE_ROUNDS + 1 : Infinity;
  if (Math.max(show.round, 1) < firstInTree) {
    return <Grids show={show} bracket={bracket} pairings={brief ? currentPairings(bracket) : bracket} />;
  }
  return (
    <>
      <Tree show={show} bracket={bracket} />
      <Grids
        show={show}
        bracket={bracket}
        pairings={bracket.filter(({ round }) => round >= firstInTree)}
        class="in-tree"
      />
      {!brief && <Grids show={show} bracket={bracket} pairings={bracket.filter(({ round }) => round < firstInTree)} />}
    </>
  );
}
