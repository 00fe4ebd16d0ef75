import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { MatchInfo, Row } from "../../viewer/api.ts";
import { cssColor } from "../board/palette.ts";
import type { ChartPoint } from "../ui/chart-scale.ts";
import { formatSeconds } from "../ui/format.ts";
import { type Guide, LineChart, type Series } from "../ui/line-chart.tsx";
import { Card, SeatDot } from "../ui/parts.tsx";
import type { Seated } from "./roster.ts";

type Reading = (row: Row, seat: number) => number | null | undefined;

const scoreOf: Reading = ({ scores }, seat) => scores[seat];
const timeOf: Reading = ({ times }, seat) => times?.[seat];
const evaluationOf: Reading = ({ notes }, seat) => notes?.findLast((note) => note.seat === seat)?.evaluation;

const hasPoints = (series: readonly Series[]): boolean => series.some(({ points }) => points.length > 0);

function seriesOf(roster: readonly Seated[], rows: readonly Row[], read: Reading): Series[] {
  return roster.map(({ name, seat }) => {
    const points: ChartPoint[] = [];
    for (const row of rows) {
      const value = read(row, seat);
      if (typeof value === "number") points.push([row.turn, value]);
    }
    return { name, color: cssColor(seat), points };
  });
}

/** The limit is drawn only once a bot has come near it: far above them it would flatten every line. */
function limitGuide(times: readonly Series[], limit: number | undefined): Guide[] {
  if (!limit || !times.some(({ points }) => points.some(([, time]) => time > limit / 3))) return [];
  return [{ y: limit, label: "limit", color: "var(--bad)" }];
}

interface PlotsProps {
  info: MatchInfo;
  roster: readonly Seated[];
  rows: Row[];
  turn: number;
  seekTurn(turn: number): void;
}

export function Plots(props: PlotsProps): VNode {
  const { info, roster, rows, turn, seekTurn } = props;
  // A long live match is redrawn only when it has grown by about a pixel.
  const size = info.result || rows.length < 1000 ? rows.length : -Math.floor(Math.log(rows.length) * 500);
  const { scores, evaluations, times, guides } = useMemo(() => {
    const times = seriesOf(roster, rows, timeOf);
    const evaluations = seriesOf(roster, rows, evaluationOf);
    return { scores: seriesOf(roster, rows, scoreOf), evaluations, times, guides: limitGuide(times, info.clock?.move) };
  }, [size]);
  const legend = (
    <div class="legend">
      {roster.map(({ name, seat }) => (
        <span key={seat} class="clip">
          <SeatDot seat={seat} /> {name}
        </span>
      ))}
    </div>
  );
  const scoresInPlay = rows.at(-2)?.scores.some((score) => score !== 0);
  const shared = { fromZero: true, cursor: turn, onPick: (x: number): void => seekTurn(Math.round(x)) };
  return (
    <div class="columns">
      {hasPoints(evaluations) && (
        <Card title="Evaluation" actions={legend}>
          <LineChart label="Each bot's evaluation by turn" series={evaluations} {...shared} />
        </Card>
      )}
      {(scoresInPlay || !hasPoints(evaluations)) && (
        <Card title="Score" actions={legend}>
          <LineChart label="Each bot's score by turn" series={scores} {...shared} />
        </Card>
      )}
      {hasPoints(times) && (
        <Card title="Time per move" actions={legend}>
          <LineChart
            label="Each bot's time by turn"
            series={times}
            guides={guides}
            formatY={formatSeconds}
            {...shared}
          />
        </Card>
      )}
    </div>
  );
}
