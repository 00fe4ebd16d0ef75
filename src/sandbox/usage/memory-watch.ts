const SAMPLE_MS: number = 100;

export interface Watched {
  /** Its processes, as far as Sky can number them. */
  pids(): number[];
  /** The resident bytes of the largest. Their sum would count shared pages twice, and is the keeper's job. */
  sampled(bytes: number): void;
}

const watched: Set<Watched> = new Set();
let timer: NodeJS.Timeout | undefined;

async function sample(): Promise<void> {
  const { default: pidusage } = await import("pidusage");
  for (const program of [...watched]) {
    const pids = watched.has(program) ? program.pids() : [];
    // pidusage keeps a descriptor for each process for `maxage`. A process that has just ended has no figure.
    const usage = await pidusage(pids, { maxage: 5 * SAMPLE_MS }).catch(() => ({}));
    const sizes = Object.values(usage).map((figures) => figures?.memory || 0);
    if (watched.has(program)) program.sampled(Math.max(0, ...sizes));
  }
  timer = undefined;
  schedule();
}

function schedule(): void {
  if (watched.size > 0 && !timer) timer = setTimeout(sample, SAMPLE_MS).unref();
}

/** Samples a program's memory on one timer for all, until the returned function is called. */
export function watchMemory(program: Watched): () => void {
  watched.add(program);
  schedule();
  return () => void watched.delete(program);
}
