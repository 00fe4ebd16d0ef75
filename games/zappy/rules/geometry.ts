/** North, east, south, west. */
export type Facing = 1 | 2 | 3 | 4;

export interface Size {
  width: number;
  height: number;
}

export interface Position {
  x: number;
  y: number;
}

export interface Pose extends Position {
  facing: Facing;
}

const FORWARD: Record<Facing, Position> = {
  1: { x: 0, y: -1 },
  2: { x: 1, y: 0 },
  3: { x: 0, y: 1 },
  4: { x: -1, y: 0 },
};

const wrap = (value: number, length: number): number => ((value % length) + length) % length;

/** Quarter turns count clockwise. */
export const turned = (facing: Facing, quarters: number): Facing => (wrap(facing - 1 + quarters, 4) + 1) as Facing;

export function offset(size: Size, from: Pose, ahead: number, right: number): Position {
  const forward = FORWARD[from.facing];
  return {
    x: wrap(from.x + ahead * forward.x - right * forward.y, size.width),
    y: wrap(from.y + ahead * forward.y + right * forward.x, size.height),
  };
}

/** The cone that `Look` lists: row by row, each from left to right. */
export function fieldOfView(size: Size, from: Pose, level: number): Position[] {
  const cone: Position[] = [];
  for (let ahead = 0; ahead <= level; ahead++) {
    for (let right = -ahead; right <= ahead; right++) cone.push(offset(size, from, ahead, right));
  }
  return cone;
}

/** At exactly halfway round, the way that crosses no edge counts as the shorter. */
function shortestWay(difference: number, length: number): number {
  if (2 * difference > length) return difference - length;
  return 2 * difference < -length ? difference + length : difference;
}

/** 0 for the listener's own tile, else 1 for straight ahead and on anticlockwise to 8. */
export function soundDirection(size: Size, hearer: Pose, source: Position): number {
  const dx = shortestWay(source.x - hearer.x, size.width);
  const dy = shortestWay(source.y - hearer.y, size.height);
  if (dx === 0 && dy === 0) return 0;
  const forward = FORWARD[hearer.facing];
  const ahead = dx * forward.x + dy * forward.y;
  const right = dy * forward.x - dx * forward.y;
  if (Math.abs(ahead) >= 3 * Math.abs(right)) return ahead > 0 ? 1 : 5;
  if (Math.abs(right) >= 3 * Math.abs(ahead)) return right > 0 ? 7 : 3;
  if (right < 0) return ahead > 0 ? 2 : 4;
  return ahead > 0 ? 8 : 6;
}

/** Where a pushed player came from, numbered like a sound. Positions would not tell on a map one tile wide. */
export function pushDirection(victim: Facing, pusher: Facing): number {
  return wrap(4 + 2 * (victim - pusher), 8) + 1;
}
