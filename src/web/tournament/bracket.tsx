import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { howDecided } from "../../tournament/formats/decision.ts";
import type { BracketTie, SwissRound } from "../../tournament/report-types.ts";
import { formatNumber } from "../ui/format.ts";
import { Card, Pager } from "../ui/parts.tsx";

/** In rem. */
const BOX = { width: 12, height: 3.7, across: 14.5, down: 5.1, top: 1.8 } as const;
const TABLES_A_PAGE: number = 40;

type ShowMatches = (bots: string[]) => void;

interface PairingProps {
  bots: readonly (string | null)[];
  points: readonly number[] | null;
  winner?: string | null;
  /** Stands in for a bot that is not there. */
  vacancy?: string;
  showMatches: ShowMatches;
}

function Pairing({ bots, points, winner, vacancy, showMatches }: PairingProps): VNode {
  const named = bots.filter((name) => name !== null);
  return (
    <button type="button" class="pairing" disabled={named.length < bots.length} onClick={() => showMatches(named)}>
      {bots.map((name, place) => (
        <span
          key={place}
          class={name === null || (winner && name !== winner) ? "muted" : winner ? "winner" : undefined}
        >
          <span class="clip">{name ?? vacancy}</span>
          <span>{points && formatNumber(points[place] ?? 0)}</span>
        </span>
      ))}
    </button>
  );
}

interface Placed {
  tie: BracketTie;
  x: number;
  y: number;
}

/** A column for each round. A tie stands level with the middle of those that feed it. */
function layOut(ties: readonly BracketTie[]): { placed: Map<number, Placed>; columns: BracketTie[] } {
  const placed = new Map<number, Placed>();
  const columns: BracketTie[] = [];
  let free = 0;
  for (const tie of ties.toSorted(
    (a, b) => Number(a.side === "final") - Number(b.side === "final") || a.round - b.round,
  )) {
    if (columns.at(-1)?.side !== tie.side || columns.at(-1)?.round !== tie.round) {
      columns.push(tie);
      free = BOX.top;
    }
    const sources = tie.from.flatMap((id) => placed.get(id ?? -1)?.y ?? []);
    const y = Math.max(free, sources.reduce((sum, source) => sum + source, 0) / (sources.length || 1));
    placed.set(tie.id, { tie, x: (columns.length - 1) * BOX.across, y });
    free = y + BOX.down;
  }
  return { placed, columns };
}

function Tree(props: { ties: BracketTie[]; roundName(tie: BracketTie): string; showMatches: ShowMatches }): VNode {
  const { placed, columns } = layOut(props.ties);
  const boxes = [...placed.values()];
  const width = (columns.length - 1) * BOX.across + BOX.width;
  const height = boxes.reduce((most, { y }) => Math.max(most, y + BOX.down), 0);
  const links = boxes.flatMap(({ tie, x, y }) =>
    tie.from.flatMap((id) => {
      const source = placed.get(id ?? -1);
      if (!source) return [];
      const bend = x - (BOX.across - BOX.width) / 2;
      return `M${source.x + BOX.width} ${source.y + BOX.height / 2}H${bend}V${y + BOX.height / 2}H${x}`;
    }),
  );
  return (
    <div class="scroll bracket-room">
      <div class="bracket" style={{ width: `${width}rem`, height: `${height}rem` }}>
        <svg viewBox={`0 0 ${width} ${height}`} aria-hidden="true">
          <path d={links.join("")} />
        </svg>
        {columns.map((tie, column) => (
          <small key={tie.id} class="muted" style={{ left: `${column * BOX.across}rem` }}>
            {props.roundName(tie)}
          </small>
        ))}
        {boxes.map(({ tie, x, y }) => (
          <div
            key={tie.id}
            style={{ inset: `${y}rem auto auto ${x}rem`, width: `${BOX.width}rem`, height: `${BOX.height}rem` }}
          >
            <Pairing
              bots={tie.bots}
              points={tie.points}
              winner={tie.winner}
              vacancy={tie.bye ? "bye" : "to be decided"}
              showMatches={props.showMatches}
            />
            <small class="decision muted clip">{howDecided(tie)}</small>
          </div>
        ))}
      </div>
    </div>
  );
}

export function Bracket({ ties, showMatches }: { ties: BracketTie[]; showMatches: ShowMatches }): VNode {
  const losers = ties.filter(({ side }) => side === "losers");
  const upper = ties.filter(({ side }) => side !== "losers");
  const rounds = upper.reduce((most, { round }) => Math.max(most, round), 0);
  const isSingle = ties.every(({ side }) => side === "winners");
  function roundName({ side, round }: BracketTie): string {
    if (side === "final") return round === 1 ? "Final" : "Deciding final";
    return (isSingle && ["Final", "Semi-finals", "Quarter-finals"][rounds - round]) || `Round ${round}`;
  }
  return (
    <>
      <Card title="Bracket">
        <Tree ties={upper} roundName={roundName} showMatches={showMatches} />
      </Card>
      {losers.length > 0 && (
        <Card title="Losers' bracket">
          <Tree ties={losers} roundName={roundName} showMatches={showMatches} />
        </Card>
      )}
    </>
  );
}

export function SwissRounds({ rounds, showMatches }: { rounds: SwissRound[]; showMatches: ShowMatches }): VNode {
  const [{ chosen, offset }, setPlace] = useState<{ chosen?: number; offset: number }>({ offset: 0 });
  const index = chosen ?? rounds.length - 1;
  const { tables = [], byes = [] } = rounds[index] ?? {};
  const choice = (
    <select
      aria-label="Round"
      value={index}
      onChange={(event) => setPlace({ chosen: Number(event.currentTarget.value), offset: 0 })}
    >
      {rounds.map((_round, place) => (
        <option key={place} value={place}>
          Round {place + 1}
        </option>
      ))}
    </select>
  );
  return (
    <Card title="Rounds" actions={choice}>
      <div class="pairings">
        {tables.slice(offset, offset + TABLES_A_PAGE).map(({ bots, points }) => {
          const leaders = bots.filter((_name, place) => points?.[place] === Math.max(...(points ?? [])));
          const winner = leaders.length === 1 ? leaders[0] : null;
          return <Pairing key={bots[0]} bots={bots} points={points} winner={winner} showMatches={showMatches} />;
        })}
        {byes.map((name) => (
          <Pairing key={name} bots={[name, null]} points={null} vacancy="bye" showMatches={showMatches} />
        ))}
      </div>
      <Pager
        offset={offset}
        size={TABLES_A_PAGE}
        total={tables.length}
        go={(to) => setPlace({ chosen: index, offset: to })}
      />
    </Card>
  );
}
