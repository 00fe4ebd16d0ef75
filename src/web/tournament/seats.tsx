import type { VNode } from "preact";
import type { SeatStanding } from "../../tournament/report-types.ts";
import { formatNumber, formatPercent } from "../ui/format.ts";
import { Card } from "../ui/parts.tsx";

export function Seats({ seats }: { seats: SeatStanding[] }): VNode {
  return (
    <Card
      title="By seat"
      actions={
        <small class="muted">
          Results for each seat, whichever bot played it. In a balanced game, each seat scores 50%
        </small>
      }
    >
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th>Seat</th>
              {["Score, 95%", "Won", "Drawn", "Lost"].map((title) => (
                <th key={title} class="number">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {seats.map(({ seat, score, score_error, wins, draws, losses }) => (
              <tr key={seat}>
                <th scope="row">Seat {seat}</th>
                <td class="number">
                  <strong>{score === null ? "–" : formatPercent(score)}</strong>
                  {score_error !== null && <small class="muted"> ±{formatPercent(score_error)}</small>}
                </td>
                <td class="number">{formatNumber(wins)}</td>
                <td class="number">{formatNumber(draws)}</td>
                <td class="number">{formatNumber(losses)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
