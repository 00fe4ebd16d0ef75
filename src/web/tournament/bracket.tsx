import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { howDecided } from "../../tournament/formats/decision.ts";
import type { BracketPairing, SwissRound } from "../../tournament/report-types.ts";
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
  pairing: BracketPairing;
  x: number;
  y: number;
}

/** A column for each round. A pairing is centred between the pairings that feed it. */
function layOut(pairings: readonly BracketPairing[]): { placed: Map<number, Placed>; columns: BracketPairing[] } {
  const placed = new Map<number, Placed>();
  const columns: BracketPairing[] = [];
  let free = 0;
  for (const pairing of pairings.toSorted(
    (a, b) => Number(a.side === "final") - Number(b.side === "final") || a.round - b.round,
  )) {
    if (columns.at(-1)?.side !== pairing.side || columns.at(-1)?.round !== pairing.round) {
      columns.push(pairing);
      free = BOX.top;
    }
    const sources = pairing.from.flatMap((id) => placed.get(id ?? -1)?.y ?? []);
    const y = Math.max(free, sources.reduce((sum, source) => sum + source, 0) / (sources.length || 1));
    placed.set(pairing.id, { pairing, x: (columns.length - 1) * BOX.across, y });
    free = y + BOX.down;
  }
  return { placed, columns };
}

function Tree(props: {
  pairings: BracketPairing[];
  roundName(pairing: BracketPairing): string;
  showMatches: ShowMatches;
}): VNode {
  const { placed, columns } = layOut(props.pairings);
  const boxes = [...placed.values()];
  const width = (columns.length - 1) * BOX.across + BOX.width;
  const height = boxes.reduce((most, { y }) => Math.max(most, y + BOX.down), 0);
  const links = boxes.flatMap(({ pairing, x, y }) =>
    pairing.from.flatMap((id) => {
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
        {columns.map((pairing, column) => (
          <small key={pairing.id} class="muted" style={{ left: `${column * BOX.across}rem` }}>
            {props.roundName(pairing)}
          </small>
        ))}
        {boxes.map(({ pairing, x, y }) => (
          <div
            key={pairing.id}
            style={{ inset: `${y}rem auto auto ${x}rem`, width: `${BOX.width}rem`, height: `${BOX.height}rem` }}
          >
            <Pairing
              bots={pairing.bots}
              points={pairing.points}
              winner={pairing.winner}
              vacancy={pairing.bye ? "bye" : "to be decided"}
              showMatches={props.showMatches}
            />
            <small class="decision muted clip">{howDecided(pairing)}</small>
          </div>
        ))}
      </div>
    </div>
  );
}

export function Bracket({ pairings, showMatches }: { pairings: BracketPairing[]; showMatches: ShowMatches }): VNode {
  const losers = pairings.filter(({ side }) => side === "losers");
  const upper = pairings.filter(({ side }) => side !== "losers");
  const rounds = upper.reduce((most, { round }) => Math.max(most, round), 0);
  const isSingle = pairings.every(({ side }) => side === "winners");
  function roundName({ side, round }: BracketPairing): string {
    if (side === "final") return round === 1 ? "Final" : "Deciding final";
    return (isSingle && ["Final", "Semi-finals", "Quarter-finals"][rounds - round]) || `Round ${round}`;
  }
  return (
    <>
      <Card title="Bracket">
        <Tree pairings={upper} roundName={roundName} showMatches={showMatches} />
      </Card>
      {losers.length > 0 && (
        <Card title="Losers' bracket">
          <Tree pairings={losers} roundName={roundName} showMatches={showMatches} />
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
