/** Tells equal names apart: `greedy`, `greedy#2`. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const copies = new Map<string, number>();
  return names.map((name) => {
    let copy = copies.get(name) ?? 0;
    if (copy === 0) {
      copies.set(name, 1);
      return name;
    }
    do copy++;
    while (taken.has(`${name}#${copy}`));
    copies.set(name, copy);
    taken.add(`${name}#${copy}`);
    return `${name}#${copy}`;
  });
}
