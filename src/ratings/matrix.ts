// What the pool's fit needs of a symmetric, positive-definite matrix.

/** Off the diagonal it has `-weights[edge]` where the two `ends` of an edge cross, and zero elsewhere. */
export interface GraphMatrix {
  diagonal: Float64Array;
  /** Two for each edge. */
  ends: Uint32Array;
  weights: Float64Array;
}

export function dot(a: Float64Array, b: Float64Array, from: number = 0, to: number = a.length): number {
  let total = 0;
  for (let index = from; index < to; index++) total += (a[index] as number) * (b[index] as number);
  return total;
}

function multiply({ diagonal, ends, weights }: GraphMatrix, vector: Float64Array): Float64Array {
  const product = vector.map((value, index) => value * (diagonal[index] as number));
  for (let edge = 0; edge < weights.length; edge++) {
    const a = ends[2 * edge] as number;
    const b = ends[2 * edge + 1] as number;
    (product[a] as number) -= (weights[edge] as number) * (vector[b] as number);
    (product[b] as number) -= (weights[edge] as number) * (vector[a] as number);
  }
  return product;
}

/** By conjugate gradients, so that a step costs as much as there are pairings and not the cube of the pool. */
export function solve(matrix: GraphMatrix, right: Float64Array): Float64Array {
  const scale = (vector: Float64Array): Float64Array =>
    vector.map((value, index) => value / (matrix.diagonal[index] as number));
  const solution = new Float64Array(right.length);
  const residual = right.slice();
  let direction = scale(residual);
  let size = dot(residual, direction);
  const enough = size * 1e-24;
  for (let step = 0; step < 4 * right.length + 20 && size > enough; step++) {
    const pushed = multiply(matrix, direction);
    const length = size / dot(direction, pushed);
    for (let index = 0; index < right.length; index++) {
      (solution[index] as number) += length * (direction[index] as number);
      (residual[index] as number) -= length * (pushed[index] as number);
    }
    const scaled = scale(residual);
    const previous = size;
    size = dot(residual, scaled);
    direction = direction.map((value, index) => (scaled[index] as number) + (size / previous) * value);
  }
  return solution;
}

/** Vectors whose dot products are the entries of the inverse: the columns of its Cholesky factor's inverse. */
export function inverseFactors({ diagonal, ends, weights }: GraphMatrix): Float64Array[] {
  const rows = Array.from(diagonal, (value, index) => new Float64Array(index + 1).fill(value, index));
  weights.forEach((weight, edge) => {
    const a = ends[2 * edge] as number;
    const b = ends[2 * edge + 1] as number;
    ((rows[Math.max(a, b)] as Float64Array)[Math.min(a, b)] as number) -= weight;
  });
  rows.forEach((row, index) => {
    for (let column = 0; column <= index; column++) {
      const above = rows[column] as Float64Array;
      const rest = (row[column] as number) - dot(row, above, 0, column);
      row[column] = column === index ? Math.sqrt(rest) : rest / (above[column] as number);
    }
  });
  return rows.map((_, column) => {
    const vector = new Float64Array(rows.length);
    for (let index = column; index < rows.length; index++) {
      const row = rows[index] as Float64Array;
      vector[index] = ((index === column ? 1 : 0) - dot(row, vector, column, index)) / (row[index] as number);
    }
    return vector;
  });
}
