import type { VNode } from "preact";
import type { BotResult, MatchInfo, Picture, Row } from "../../viewer/api.ts";
import { cssColor } from "../board/palette.ts";
import { formatBytes, formatCount, formatNumber, formatSeconds, ordinal } from "../ui/format.ts";
import { Badge, Card, SeatDot } from "../ui/parts.tsx";
import type { Seated } from "./roster.ts";
import { type Incident, isFault } from "./timeline.ts";

const OUTCOMES: Record<string, string> = { won: "Won", drawn: "Drew" };

function Outcome({ result, seats }: { result: BotResult; seats: number }): VNode {
  if (result.status === "disqualified") return <Badge tone="bad">Disqualified: {result.reason}</Badge>;
  const word = OUTCOMES[result.game_status] ?? (seats === 2 && result.rank === 2 ? "Lost" : ordinal(result.rank));
  return <Badge tone={result.game_status === "won" ? "good" : "neutral"}>{word}</Badge>;
}

function Status({ change }: { change: Incident | undefined }): VNode | null {
  if (change?.what === "disqualified") return <Badge tone="bad">Disqualified: {change.reason}</Badge>;
  if (change?.what === "unresponsive") return <Badge tone="warn">Unresponsive</Badge>;
  return change?.what === "finished" ? <Badge>Finished</Badge> : null;
}

interface ScoreboardProps {
  info: MatchInfo;
  roster: readonly Seated[];
  row: Row | undefined;
  moves: Picture["moves"];
  /** Those up to the turn that is shown. */
  incidents: readonly Incident[];
  isEnd: boolean;
}

/** Each bot as it stands on the turn that is shown. */
export function Scoreboard({ info, roster, row, moves, incidents, isEnd }: ScoreboardProps): VNode {
  return (
    <ul class="scoreboard" aria-label="Bots">
      {roster.map(({ name, seat }) => {
        const own = incidents.filter((incident) => incident.seat === seat);
        const faults = own.filter(isFault).length;
        const fault = row?.faults?.find((candidate) => candidate.seat === seat);
        const result = isEnd ? info.result?.bots[seat] : undefined;
        const note = row?.notes?.findLast((candidate) => candidate.seat === seat);
        const [move, time, score] = [
          moves?.[seat] && (note?.text ?? moves[seat]),
          row?.times?.[seat],
          row?.scores[seat],
        ];
        const bank = row?.banks?.[seat];
        return (
          <li key={seat} style={{ "--seat": cssColor(seat) }}>
            <div class="bot-name">
              <strong class="clip" title={name}>
                {name}
              </strong>
              {result ? (
                <Outcome result={result} seats={info.bots.length} />
              ) : (
                <Status change={own.findLast((incident) => !isFault(incident))} />
              )}
            </div>
            <span class="bot-score">{score === undefined ? "" : formatNumber(score)}</span>
            {info.recorded && info.tick !== 0 && (
              <div class="bot-turn">
                {fault && <span class="bot-fault">{fault.kind}</span>}
                {move && (
                  <span class="bot-move clip" title={move}>
                    {move}
                  </span>
                )}
                {typeof time === "number" && <span>{formatSeconds(time)}</span>}
                {typeof bank === "number" && <span title="Its time bank">{formatSeconds(bank)} left</span>}
                {faults > 0 && <span>{formatCount(faults, "fault")}</span>}
              </div>
            )}
          </li>
        );
      })}
    </ul>
  );
}

export function Results(props: { roster: readonly Seated[]; bots: BotResult[]; seekTurn(turn: number): void }): VNode {
  const { roster, bots, seekTurn } = props;
  const ranked = roster
    .flatMap(({ seat }) => (bots[seat] ? { bot: bots[seat], seat } : []))
    .sort((a, b) => a.bot.rank - b.bot.rank);
  const explained = ranked.flatMap(({ bot, seat }) => [
    ...(bot.first_fault ? [{ seat, name: bot.name, title: "first fault", ...bot.first_fault }] : []),
    ...(bot.detail
      ? [{ seat, name: bot.name, title: "disqualified", turn: bot.disqualified_turn, why: bot.detail }]
      : []),
  ]);
  return (
    <Card title="Result">
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th>Bot</th>
              <th>Outcome</th>
              {["Score", "Penalty", "Invalid moves", "No moves", "Time", "Memory"].map((title) => (
                <th key={title} class="number">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {ranked.map(({ bot, seat }) => (
              <tr key={seat}>
                <th scope="row" class="clip">
                  <SeatDot seat={seat} /> {bot.name}
                </th>
                <td>
                  <Outcome result={bot} seats={bots.length} />
                </td>
                <td class="number">{formatNumber(bot.score)}</td>
                <td class="number">{formatNumber(bot.penalty)}</td>
                <td class="number">{formatNumber(bot.invalid_moves)}</td>
                <td class="number">{formatNumber(bot.no_moves)}</td>
                <td class="number">{bot.time ? formatSeconds(bot.time) : "–"}</td>
                <td class="number">{bot.max_memory ? formatBytes(bot.max_memory) : "–"}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {explained.map(({ seat, name, title, turn, why }) => (
        <div key={`${seat} ${title}`} class="verdict">
          <div class="row">
            <SeatDot seat={seat} />
            <strong>{name}</strong> {title}
            <button type="button" onClick={() => seekTurn(turn ?? 0)}>
              Go to turn {turn ?? 0}
            </button>
          </div>
          <pre>{why}</pre>
        </div>
      ))}
    </Card>
  );
}
