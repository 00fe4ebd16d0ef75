import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { PAGE_FRAMES, type Picture } from "../../viewer/api.ts";
import type { MatchSource } from "./source.ts";
import type { Timeline } from "./timeline.ts";

const KEPT_PAGES: number = 128;
const RETRY_MS: number = 1500;

/** Fetches one page at a time, always the one wanted now, so that fast scrubbing builds no queue. */
class PictureCache {
  error: Error | undefined;
  readonly #pages: Map<number, Picture[]> = new Map();
  readonly #fetch: (page: number) => Promise<Picture[]>;
  readonly #onChange: () => void;
  #busy: boolean = false;

  constructor(fetch: (page: number) => Promise<Picture[]>, onChange: () => void) {
    this.#fetch = fetch;
    this.#onChange = onChange;
  }

  get(index: number): Picture | undefined {
    return this.#pages.get(Math.floor(index / PAGE_FRAMES))?.[index % PAGE_FRAMES];
  }

  /** Fetches the first of these that is missing, and gives it to `onArrival`. */
  async want(indexes: readonly number[], onArrival: (index: number, picture: Picture) => void): Promise<void> {
    const index = indexes.find((wanted) => !this.get(wanted));
    if (this.#busy || index === undefined) return;
    const page = Math.floor(index / PAGE_FRAMES);
    this.#busy = true;
    try {
      const pictures = await this.#fetch(page);
      this.#pages.delete(page);
      this.#pages.set(page, pictures);
      if (this.#pages.size > KEPT_PAGES) this.#pages.delete(this.#pages.keys().next().value as number);
      this.error = undefined;
    } catch (error) {
      this.error = error as Error;
      this.#onChange();
    }
    const picture = this.get(index);
    if (picture) onArrival(index, picture);
    else await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    this.#busy = false;
    this.#onChange();
  }
}

export interface Shown {
  /** While the wanted picture is loading, the last one that was available. */
  picture: Picture | undefined;
  isCurrent: boolean;
  error: Error | undefined;
}

export function usePicture(source: MatchSource, { now, rows }: Timeline, index: number, seat: number | null): Shown {
  const [, redraw] = useState({});
  const { cache, last } = useMemo(
    () => ({
      cache: new PictureCache(
        (page) => source.pictures(page, seat),
        () => redraw({}),
      ),
      last: { picture: undefined as Picture | undefined },
    }),
    [source, seat],
  );
  const previous = useRef(index);
  const pushed = seat === null && now?.index === index ? now.picture : undefined;
  const current = pushed ?? cache.get(index);
  last.picture = current ?? last.picture;
  useEffect(() => {
    const ahead = index + PAGE_FRAMES;
    const isScrubbing = Math.abs(index - previous.current) > PAGE_FRAMES;
    previous.current = index;
    if (pushed || rows.length === 0) return;
    void cache.want(ahead < rows.length && !isScrubbing ? [index, ahead] : [index], (arrived, picture) => {
      if (arrived === index) last.picture = picture;
    });
  });
  return { picture: last.picture, isCurrent: current !== undefined, error: current ? undefined : cache.error };
}
