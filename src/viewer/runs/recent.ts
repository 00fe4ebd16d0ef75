export interface RecentOptions<Value> {
  /** How many to keep that nobody is using. */
  spare: number;
  inUse?(value: Value): boolean;
  close(value: Value): void;
}

const IDLE_MS: number = 60_000;
/** A value this fresh may still be on its way to whoever asked for it. */
const GRACE_MS: number = 2_000;

interface Entry<Value> {
  opening: Promise<Value>;
  value?: Value;
  askedAt: number;
}

/** A cache of things that are costly to open. They are shared by all callers, and closed after a while without use. */
export class Recent<Value> {
  readonly #options: RecentOptions<Value>;
  /** The least recently asked for comes first. */
  readonly #entries: Map<string, Entry<Value>> = new Map();
  readonly #timer: NodeJS.Timeout = setInterval(() => this.#sweep(), GRACE_MS).unref();

  constructor(options: RecentOptions<Value>) {
    this.#options = options;
  }

  /** A failure to open is not kept. */
  async get(key: string, open: () => Promise<Value>): Promise<Value> {
    const entry = this.#entries.get(key) ?? { opening: open(), askedAt: 0 };
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    try {
      entry.value = await entry.opening;
      entry.askedAt = performance.now();
      return entry.value;
    } catch (error) {
      if (this.#entries.get(key) === entry) this.#entries.delete(key);
      throw error;
    }
  }

  close(): void {
    clearInterval(this.#timer);
    for (const { opening } of this.#entries.values()) opening.then(this.#options.close, () => {});
    this.#entries.clear();
  }

  #sweep(): void {
    const { spare, inUse, close } = this.#options;
    const unused = [...this.#entries].filter(([, { value }]) => value !== undefined && !inUse?.(value));
    for (const [place, [key, { value, askedAt }]] of unused.entries()) {
      if (performance.now() - askedAt < (place < unused.length - spare ? GRACE_MS : IDLE_MS)) continue;
      this.#entries.delete(key);
      close(value as Value);
    }
  }
}
