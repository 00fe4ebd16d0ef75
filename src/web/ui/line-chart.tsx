import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { type ChartPoint, roundTicks, thin } from "./chart-scale.ts";
import { formatNumber } from "./format.ts";
import { useSize } from "./hooks.ts";

export interface Series {
  name: string;
  /** Any CSS colour. */
  color: string;
  /** By rising x. */
  points: readonly ChartPoint[];
}

export interface Guide {
  y: number;
  label: string;
  color: string;
}

interface LineChartProps {
  label: string;
  /** Redrawn only when this list, or `guides`, is a different object. */
  series: readonly Series[];
  /** Horizontal lines, such as a limit. */
  guides?: readonly Guide[];
  /** By default, the y axis covers only the data. */
  fromZero?: boolean;
  /** The x to mark. */
  cursor?: number;
  formatX?(x: number): string;
  formatY?(y: number): string;
  onPick?(x: number): void;
}

const MARGIN = { left: 54, right: 18, top: 10, bottom: 22 } as const;

function extent(values: readonly number[]): [number, number] {
  if (values.length === 0) return [0, 1];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

interface Drawing {
  body: VNode;
  toX(x: number): number;
  fromX(pixel: number): number;
}

function draw(props: LineChartProps, width: number, height: number): Drawing {
  const { guides = [], formatX = formatNumber, formatY = formatNumber } = props;
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const lines = props.series.map((series) => ({ ...series, points: thin(series.points, Math.ceil(width / 3) || 1) }));
  const points = lines.flatMap((line) => line.points);
  const ys = [...points.map(([, y]) => y), ...guides.map(({ y }) => y), ...(props.fromZero ? [0] : [])];
  const [firstX, lastX] = extent(points.map(([x]) => x));
  const yTicks = roundTicks(...extent(ys), Math.max(2, height / 45), ys.every(Number.isInteger) ? 1 : 0);
  const xTicks = roundTicks(firstX, lastX, Math.max(2, width / 110), 1).filter((x) => x >= firstX && x <= lastX);
  const [lowY, highY] = extent(yTicks);
  const xScale = (right - MARGIN.left) / (lastX - firstX || 1);
  const toX = (x: number): number => MARGIN.left + (x - firstX) * xScale;
  const toY = (y: number): number => bottom - ((y - lowY) / (highY - lowY || 1)) * (bottom - MARGIN.top);
  const body = (
    <g>
      {yTicks.map((y) => (
        <g key={y} transform={`translate(0 ${toY(y)})`}>
          <line class="grid-line" x1={MARGIN.left} x2={right} />
          <text x={MARGIN.left - 8} dy="0.32em" text-anchor="end">
            {formatY(y)}
          </text>
        </g>
      ))}
      {xTicks.map((x) => (
        <text key={x} x={toX(x)} y={height - 4} text-anchor="middle">
          {formatX(x)}
        </text>
      ))}
      {guides.map(({ y, label, color }) => (
        <g key={label} class="guide" transform={`translate(0 ${toY(y)})`} style={{ color }}>
          <line x1={MARGIN.left} x2={right} />
          <text x={MARGIN.left + 6} y={toY(y) < 26 ? 14 : -6}>
            {label}
          </text>
        </g>
      ))}
      {lines.map(({ name, color, points }) => (
        <path
          key={name}
          class={points.length > width / 4 ? "series dense" : "series"}
          style={{ stroke: color }}
          d={points
            .map(([x, y], i) => `${i ? "L" : "M"}${toX(x).toFixed(1)} ${toY(y).toFixed(1)}${i ? "" : "h0"}`)
            .join("")}
        >
          <title>{name}</title>
        </path>
      ))}
    </g>
  );
  return { body, toX, fromX: (pixel) => firstX + (pixel - MARGIN.left) / xScale };
}

export function LineChart(props: LineChartProps): VNode {
  const [box, { width, height }] = useSize<HTMLDivElement>();
  const { body, toX, fromX } = useMemo(() => draw(props, width, height), [props.series, props.guides, width, height]);
  const pick = (event: PointerEvent): void => {
    if (event.buttons === 1) props.onPick?.(fromX(event.clientX - (box.current?.getBoundingClientRect().left ?? 0)));
  };
  const cursor = props.cursor === undefined ? undefined : Math.max(MARGIN.left, toX(props.cursor));
  return (
    <div ref={box} class={props.onPick ? "chart pickable" : "chart"} onPointerDown={pick} onPointerMove={pick}>
      <svg width={width} height={height} role="img" aria-label={props.label}>
        {width > 0 && body}
      </svg>
      {cursor !== undefined && <span class="chart-cursor" style={{ transform: `translateX(${cursor}px)` }} />}
    </div>
  );
}
