import type { Entity } from "./packets.ts";
import type { Size } from "./rules/world.ts";

/** Caches the last state's entities, both raw and parsed. Only for a caller that never modifies either. */
export class EntityMemory {
  readonly #given: unknown[] = [];
  readonly #read: Entity[] = [];
  #size: Size = { width: 0, height: 0 };

  /** Forgets all entities except those that `list` begins with, and returns those. */
  recall(list: readonly unknown[], size: Size): readonly Entity[] {
    const given = this.#given;
    const most = size.width === this.#size.width && size.height === this.#size.height ? given.length : 0;
    let known = 0;
    while (known < most && list[known] === given[known]) known++;
    if (known < given.length) given.length = this.#read.length = known;
    this.#size = size;
    return this.#read;
  }

  note(index: number, given: unknown, read: Entity): void {
    // An owner's agent may have been looked up among the units, which can differ in the next state.
    if (index !== this.#given.length || (read.agent_id && read.agent_id !== (given as Entity).agent_id)) return;
    this.#given.push(given);
    this.#read.push(read);
  }
}
