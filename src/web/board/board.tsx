import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Area, Color, Control, Point, Scene } from "../../game/scene.ts";
import { useTheme } from "../app/theme.ts";
import { useSize } from "../ui/hooks.ts";
import { ControlButtons, useChoosing } from "./controls.tsx";
import { paint, titlesAt } from "./paint.ts";
import { cssColor } from "./palette.ts";

interface BoardProps {
  scene: Scene;
  /** Takes the move that a person makes with the scene's controls. Without it they are disabled. */
  onMove?(move: unknown): void;
  /** Leaves the controls out, as in a replay. */
  watching?: boolean;
}

function covers(area: Area | undefined, point: Point | undefined): boolean {
  if (!area || !point) return false;
  const [x, y] = point;
  return x + 0.5 >= area.x && x + 0.5 < area.x + area.width && y + 0.5 >= area.y && y + 0.5 < area.y + area.height;
}

/** A scene, as large as fits. Its height is the style variable `--board-height`. The notes are `SceneNotes`' to show. */
export function Board({ scene, onMove, watching }: BoardProps): VNode {
  const [room, size] = useSize<HTMLDivElement>();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointer, setPointer] = useState<Point>();
  /** Where the first of a move's two clicks went. */
  const [held, setHeld] = useState<Point>();
  const theme = useTheme();
  const choosing = useChoosing(watching ? [] : (scene.controls ?? []), onMove);
  const cell = Math.min(size.width / scene.width, size.height / scene.height) || 0;
  const [width, height] = [Math.floor(scene.width * cell), Math.floor(scene.height * cell)];
  useLayoutEffect(() => {
    if (canvas.current && width > 0) paint(canvas.current, scene, theme);
  }, [scene, theme, width, height, devicePixelRatio]);

  const pointOf = (event: MouseEvent): Point => [event.offsetX / cell - 0.5, event.offsetY / cell - 0.5];
  const begunAt = (point: Point | undefined): Control[] =>
    onMove ? choosing.controls.filter(({ from }) => covers(from, point)) : [];
  const begun = begunAt(held);
  const controlAt = (point: Point): Control | undefined =>
    onMove && choosing.controls.findLast(({ from, area }) => covers(area, point) && (!from || covers(from, held)));
  const place = ({ x, y, width, height }: Area): Record<string, string> => ({
    inset: `${y * cell}px auto auto ${x * cell}px`,
    width: `${width * cell}px`,
    height: `${height * cell}px`,
  });
  const pointed = pointer && controlAt(pointer);
  const titles = pointer ? titlesAt(scene, pointer) : [];
  const marked = choosing.controls.filter((control) => control === pointed || choosing.isChosen(control));
  return (
    <div class="board">
      <div ref={room} class="board-room" style={{ "--board-ratio": scene.width / scene.height }}>
        <div class="board-frame" style={{ width: `${width}px`, height: `${height}px` }}>
          <canvas
            ref={canvas}
            class={pointed || begunAt(pointer).length > 0 ? "clickable" : undefined}
            width={Math.round(width * devicePixelRatio)}
            height={Math.round(height * devicePixelRatio)}
            role="img"
            aria-label={["The board", ...(scene.notes ?? []).map(({ text }) => text)].join(". ")}
            onPointerDown={(event) => {
              setPointer(pointOf(event));
              // Already here, so that dragging works as two clicks do.
              if (!controlAt(pointOf(event))) setHeld(pointOf(event));
            }}
            onPointerMove={(event) => setPointer(pointOf(event))}
            onMouseLeave={() => setPointer(undefined)}
            onClick={(event) => {
              const control = controlAt(pointOf(event));
              if (!control) return;
              setHeld(undefined);
              choosing.choose(control);
            }}
          />
          {marked.map(
            ({ area, group, label }) =>
              area && <span key={`${group} ${label}`} class="board-area" style={place(area)} />,
          )}
          {begun[0]?.from && <span class="board-area" style={place(begun[0].from)} />}
          {begun.map(({ area, label }) => area && <span key={label} class="board-target" style={place(area)} />)}
          {pointer && titles.length > 0 && (
            <span
              class={pointer[0] > scene.width / 2 ? "tooltip leftward" : "tooltip"}
              role="tooltip"
              style={{ left: `${(pointer[0] + 0.5) * cell}px`, top: `${(pointer[1] + 0.5) * cell}px` }}
            >
              {titles.join("\n")}
            </span>
          )}
        </div>
      </div>
      {choosing.controls.length > 0 && <ControlButtons choosing={choosing} disabled={!onMove} />}
    </div>
  );
}

/** A game knows no names, so its note in a seat's colour says `bot 0` or `snake 1`, or begins with `0:`. */
function withNames(text: string, color: Color | undefined, names: readonly string[]): string {
  if (typeof color !== "number") return text;
  const nameFor = (found: string, bot?: string, snake?: string): string =>
    names[bot ? Number(bot) : snake ? Number(snake) - 1 : color] ?? found;
  return text.replace(new RegExp(`\\bbot (\\d+)\\b|\\bsnake (\\d+)\\b|^${color}(?=:)`, "gi"), nameFor);
}

/** `names` are by seat. */
export function SceneNotes({ scene, names = [] }: { scene: Scene; names?: readonly string[] }): VNode | null {
  if (!scene.notes?.length) return null;
  return (
    <ul class="scene-notes">
      {scene.notes.map(({ text, color }, line) => (
        <li key={line} class={color !== undefined && !text.includes(" ") ? "key" : undefined}>
          {color !== undefined && <span class="seat-dot" style={{ background: cssColor(color) }} />}
          <span>{withNames(text, color, names)}</span>
        </li>
      ))}
    </ul>
  );
}
