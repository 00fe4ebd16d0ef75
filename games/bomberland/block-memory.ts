import type { Entity } from "./packets.ts";
import { isBlock, type Size } from "./rules/world.ts";

/** The blocks that led the last state's list, as given and as read. Only for states that nobody changes. */
export class BlockMemory {
  #width: number = 0;
  #height: number = 0;
  readonly #given: unknown[] = [];
  readonly #read: Entity[] = [];

  /** Forgets all but the blocks that `list` begins with, and gives those. */
  recall(list: readonly unknown[], { width, height }: Size): readonly Entity[] {
    const most = width === this.#width && height === this.#height ? this.#given.length : 0;
    let count = 0;
    while (count < most && list[count] === this.#given[count]) count++;
    this.#given.length = this.#read.length = count;
    [this.#width, this.#height] = [width, height];
    return this.#read;
  }

  note(index: number, given: unknown, read: Entity): void {
    if (index !== this.#given.length || !isBlock(read)) return;
    this.#given.push(given);
    this.#read.push(read);
  }
}
