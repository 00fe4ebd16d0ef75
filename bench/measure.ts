/** What a topic prints through. A figure means something only beside a reference taken in the same run. */
export interface Report {
  /** `value / reference` is the ratio that the target is about. */
  ratio(row: {
    work: string;
    value: number;
    beside: string;
    reference: number;
    unit: string;
    atMost?: number;
    atLeast?: number;
  }): void;
  note(text: string): void;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

/** Runs the contenders in turn, round after round, so that noise hits them alike. Gives the median of each. */
export async function interleave<Name extends string>(
  contenders: Record<Name, () => Promise<number>>,
  rounds: number = 5,
): Promise<Record<Name, number>> {
  const samples = (Object.keys(contenders) as Name[]).map((name) => ({ name, values: [] as number[] }));
  for (let round = 0; round < rounds; round++) {
    for (const { name, values } of samples) values.push(await contenders[name]());
  }
  return Object.fromEntries(samples.map(({ name, values }) => [name, median(values)])) as Record<Name, number>;
}

/** The seconds that `work` takes. */
export async function timed(work: () => unknown): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}
