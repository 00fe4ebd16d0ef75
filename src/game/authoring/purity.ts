// What the fuzzer uses to see that a game depends on its seed and its moves alone.

/** A 32-bit hash of all that can be reached from `root`: maps, sets, typed arrays and cycles too. */
export function digest(root: unknown): number {
  const seen = new Map<object, number>();
  const float = new Float64Array(1);
  const halves = new Int32Array(float.buffer);
  let hash = 0;
  function mix(word: number): void {
    hash = Math.imul(hash ^ word, 0x9e3779b1) + 1;
    hash ^= hash >>> 15;
  }
  function visit(value: unknown): void {
    if (typeof value === "number") {
      float[0] = value;
      mix(halves[0] ?? 0);
      mix(Number.isNaN(value) ? 0 : (halves[1] ?? 0));
    } else if (typeof value !== "object" || value === null) {
      const text = typeof value === "function" ? value.name : String(value);
      for (let index = 0; index < text.length; index++) mix(text.charCodeAt(index));
      mix(-text.length);
    } else if (seen.has(value)) mix(seen.get(value) ?? 0);
    else {
      seen.set(value, seen.size);
      const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set;
      if (isCollection || (ArrayBuffer.isView(value) && Symbol.iterator in value)) {
        for (const item of value as Iterable<unknown>) visit(item);
      } else {
        for (const key of Object.keys(value)) {
          visit(key);
          visit((value as Record<string, unknown>)[key]);
        }
      }
      mix(-1);
    }
  }
  visit(root);
  return hash;
}

function refusal(what: string, advice: string): () => never {
  return (): never => {
    throw new Error(`it used ${what}, so a replay would differ. ${advice}`);
  };
}

/** Runs `work`, which must be synchronous, while `Math.random` and the clocks throw. */
export function withoutRandomOrClock<Result>(work: () => Result): Result {
  const [random, RealDate, now] = [Math.random, Date, performance.now];
  const clock = refusal("the clock", "Count time in turns.");
  Math.random = refusal("Math.random()", "Use context.random for randomness.");
  performance.now = clock;
  globalThis.Date = new Proxy(RealDate, {
    apply: clock,
    construct: (target, values, subclass): object =>
      values.length === 0 ? clock() : Reflect.construct(target, values, subclass),
    get: (target, key): unknown => (key === "now" ? clock : Reflect.get(target, key)),
  });
  try {
    return work();
  } finally {
    [Math.random, globalThis.Date, performance.now] = [random, RealDate, now];
  }
}
