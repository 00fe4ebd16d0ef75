// Edmonds' blossom algorithm, which finds as many allowed pairs as there can be.

export const UNPAIRED: number = -1;

type Allowed = (a: number, b: number) => boolean;

/** Pairs `root` by changing partners along one path, if there is such a path. Near numbers are tried first. */
function augment(partners: Int32Array, root: number, allowed: Allowed): void {
  const size = partners.length;
  const cameFrom = new Int32Array(size).fill(UNPAIRED);
  const bases = Int32Array.from({ length: size }, (_, vertex) => vertex);
  const outer = new Set([root]);
  const partner = (vertex: number): number => partners[vertex] as number;
  const base = (vertex: number): number => bases[vertex] as number;
  const parent = (vertex: number): number => cameFrom[partner(vertex)] as number;

  function commonBase(a: number, b: number): number {
    const line = new Set([root]);
    for (let vertex = base(a); vertex !== root; vertex = base(parent(vertex))) line.add(vertex);
    let vertex = base(b);
    while (!line.has(vertex)) vertex = base(parent(vertex));
    return vertex;
  }

  /** An edge between two outer vertices closes an odd cycle, which from then on counts as one vertex. */
  function contract(a: number, b: number): void {
    const stem = commonBase(a, b);
    const inside = new Set<number>();
    function walk(start: number, across: number): void {
      for (let vertex = start, previous = across; base(vertex) !== stem; vertex = parent(vertex)) {
        inside.add(base(vertex)).add(base(partner(vertex)));
        cameFrom[vertex] = previous;
        previous = partner(vertex);
      }
    }
    walk(a, b);
    walk(b, a);
    for (let vertex = 0; vertex < size; vertex++) {
      if (!inside.has(base(vertex))) continue;
      bases[vertex] = stem;
      outer.add(vertex);
    }
  }

  function flip(end: number): void {
    for (let vertex = end; vertex !== UNPAIRED; ) {
      const other = cameFrom[vertex] as number;
      const freed = partner(other);
      [partners[vertex], partners[other]] = [other, vertex];
      vertex = freed;
    }
  }

  for (const vertex of outer) {
    for (let step = 1; step < 2 * size; step++) {
      const other = vertex + (step % 2 === 1 ? (step + 1) / 2 : -step / 2);
      if (other < 0 || other >= size || base(other) === base(vertex)) continue;
      if (partner(vertex) === other || !allowed(vertex, other)) continue;
      if (outer.has(other)) contract(vertex, other);
      else if (cameFrom[other] === UNPAIRED) {
        cameFrom[other] = vertex;
        if (partner(other) === UNPAIRED) {
          flip(other);
          return;
        }
        outer.add(partner(other));
      }
    }
  }
}

/** Pairs each free vertex with the next that it may have, then changes partners until no more pairs can be made. */
export function extendMatching(partners: Int32Array, allowed: Allowed): void {
  for (let vertex = 0; vertex < partners.length; vertex++) {
    for (let other = vertex + 1; other < partners.length && partners[vertex] === UNPAIRED; other++) {
      if (partners[other] === UNPAIRED && allowed(vertex, other)) [partners[vertex], partners[other]] = [other, vertex];
    }
  }
  for (let vertex = 0; vertex < partners.length; vertex++) {
    if (partners[vertex] === UNPAIRED) augment(partners, vertex, allowed);
  }
}
