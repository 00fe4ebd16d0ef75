export type Command =
  | { kind: "move"; id: number; x: number; y: number }
  | { kind: "attack"; id: number; target: number }
  | { kind: "mine"; id: number };

const COMMAND: RegExp = /^([mad])(\d{1,15})(?: (\d{1,15}))?(?: (\d{1,15}))?\r?\n?$/;

/** Reads `m<id> <x> <y>`, `a<id> <target>` or `d<id>`. */
export function parseCommand(line: string): Command | undefined {
  const [, type, id, second, third] = COMMAND.exec(line) ?? [];
  if (type === "m" && third) return { kind: "move", id: Number(id), x: Number(second), y: Number(third) };
  if (type === "a" && second && !third) return { kind: "attack", id: Number(id), target: Number(second) };
  return type === "d" && !second ? { kind: "mine", id: Number(id) } : undefined;
}

export function makeCommand(command: Command): string {
  if (command.kind === "move") return `m${command.id} ${command.x} ${command.y}`;
  return command.kind === "attack" ? `a${command.id} ${command.target}` : `d${command.id}`;
}
