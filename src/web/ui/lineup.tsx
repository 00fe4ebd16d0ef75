import type { VNode } from "preact";
import { formatNumber } from "./format.ts";
import { Badge, SeatDot } from "./parts.tsx";

interface Entrant {
  name: string;
  rank: number | null;
  score: number | null;
  disqualified: boolean;
}

/** A match's bots in one line, in seat order. An outright winner is highlighted. */
export function Lineup({ bots }: { bots: readonly Entrant[] }): VNode {
  const hasWinner = bots.filter(({ rank }) => rank === 1).length === 1;
  return (
    <span class="lineup">
      {bots.map(({ name, rank, score, disqualified }, seat) => (
        <span key={seat} class={hasWinner && rank === 1 ? "winner" : undefined}>
          <SeatDot seat={seat} />
          <span class="clip">{name}</span>
          {score !== null && <span class="lineup-score">{formatNumber(score)}</span>}
          {disqualified && <Badge tone="bad">disqualified</Badge>}
        </span>
      ))}
    </span>
  );
}
