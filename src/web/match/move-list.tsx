import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { MoveNote } from "../../game/game.ts";
import type { Row } from "../../viewer/api.ts";
import { Card } from "../ui/parts.tsx";
import { countUpTo } from "./timeline.ts";

/** Lines on each side of the turn that is shown. */
const NEARBY: number = 300;

interface Line {
  number: number;
  /** Of its first move. */
  turn: number;
  /** By seat. */
  moves: ({ note: MoveNote; turn: number } | undefined)[];
}

function linesOf(rows: readonly Row[]): Line[] {
  const lines: Line[] = [];
  for (const { turn, notes = [] } of rows) {
    for (const note of notes) {
      const { number = turn, seat } = note;
      if (lines.at(-1)?.number !== number || lines.at(-1)?.moves[seat]) lines.push({ number, turn, moves: [] });
      (lines.at(-1) as Line).moves[seat] = { note, turn };
    }
  }
  return lines;
}

interface MoveListProps {
  rows: readonly Row[];
  seats: number;
  turn: number;
  seekTurn(turn: number): void;
}

/** For a game that gives notes on its moves. Each seat has a column. */
export function MoveList({ rows, seats, turn, seekTurn }: MoveListProps): VNode | null {
  const box = useRef<HTMLOListElement>(null);
  const lines = useMemo(() => linesOf(rows), [rows.length]);
  useLayoutEffect(() => {
    const target = box.current?.querySelector<HTMLElement>("[aria-current]");
    if (box.current && target) box.current.scrollTop = target.offsetTop - box.current.clientHeight / 2;
  }, [turn, lines.length]);
  if (lines.length === 0) return null;
  const reached = countUpTo(lines, turn);
  const current = lines[reached - 1]?.moves.filter((move) => move?.turn === turn) ?? [];
  const first = Math.max(0, reached - NEARBY);
  return (
    <Card title="Moves" class="move-list">
      <ol ref={box} style={{ "--seats": seats }}>
        {lines.slice(first, reached + NEARBY).map(({ number, moves }, place) => (
          <li key={first + place}>
            <span class="muted">{number}</span>
            {Array.from(moves, (move, seat) =>
              move ? (
                <button
                  key={seat}
                  type="button"
                  aria-current={(turn === 0 ? move === current.at(-1) : current.includes(move)) || undefined}
                  onClick={() => seekTurn(move.turn)}
                >
                  <span class="clip">{move.note.text}</span> <small class="clip">{move.note.detail}</small>
                </button>
              ) : (
                <span key={seat} />
              ),
            )}
          </li>
        ))}
      </ol>
    </Card>
  );
}
