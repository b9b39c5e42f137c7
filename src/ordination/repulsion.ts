// Points are x, y, z one after another; in two dimensions every z is 0. With q = 1 / (1 + distance²), each
// function fills `forces` with Σ q²·(own place − other's place), and returns Σ q over ordered pairs.

export function exactRepulsion(points: Float64Array, forces: Float64Array): number {
  forces.fill(0);
  let total = 0;
  for (let own = 3; own < points.length; own += 3) {
    const x = points[own];
    const y = points[own + 1];
    const z = points[own + 2];
    let forceX = 0;
    let forceY = 0;
    let forceZ = 0;
    for (let other = 0; other < own; other += 3) {
      const dx = x - points[other];
      const dy = y - points[other + 1];
      const dz = z - points[other + 2];
      const q = 1 / (1 + dx * dx + dy * dy + dz * dz);
      const push = q * q;
      total += q;
      forceX += push * dx;
      forceY += push * dy;
      forceZ += push * dz;
      forces[other] -= push * dx;
      forces[other + 1] -= push * dy;
      forces[other + 2] -= push * dz;
    }
    forces[own] = forceX;
    forces[own + 1] = forceY;
    forces[own + 2] = forceZ;
  }
  return 2 * total;
}

// The fields of a cell. Cells lie in preorder, so a walk needs no stack: NEXT skips a cell's descendants.
const COUNT = 3;
const SQUARED_DIAGONAL = 4;
const NEXT = 5;
const FIELDS = 6;

/** Barnes and Hut's approximation (van der Maaten 2014), on boxes that are halved along their longest side. */
export class BarnesHut {
  private readonly cells: Float64Array;
  private readonly order: Int32Array;
  private end = 0;

  constructor(
    size: number,
    private readonly theta: number,
  ) {
    this.cells = new Float64Array(2 * size * FIELDS);
    this.order = Int32Array.from({ length: size }, (_, point) => 3 * point);
  }

  repulsion(points: Float64Array, forces: Float64Array): number {
    this.end = 0;
    this.divide(points, 0, this.order.length);
    let total = 0;
    for (const own of this.order) total += this.push(points, own, forces);
    return total;
  }

  private divide(points: Float64Array, from: number, to: number): void {
    const { cells, order } = this;
    const cell = this.end;
    this.end += FIELDS;
    let squaredDiagonal = 0;
    let longest = 0;
    let longestAxis = 0;
    let middle = 0;
    for (let axis = 0; axis < 3; axis++) {
      let low = Number.POSITIVE_INFINITY;
      let high = Number.NEGATIVE_INFINITY;
      let sum = 0;
      for (let at = from; at < to; at++) {
        const place = points[order[at] + axis];
        low = Math.min(low, place);
        high = Math.max(high, place);
        sum += place;
      }
      cells[cell + axis] = low === high ? low : sum / (to - from);
      squaredDiagonal += (high - low) * (high - low);
      if (high - low <= longest) continue;
      longest = high - low;
      longestAxis = axis;
      middle = (low + high) / 2;
    }
    const split = longest > 0 ? this.partition(points, from, to, longestAxis, middle) : from;
    const divisible = split > from && split < to;
    cells[cell + COUNT] = to - from;
    cells[cell + SQUARED_DIAGONAL] = divisible ? squaredDiagonal : 0;
    if (divisible) {
      this.divide(points, from, split);
      this.divide(points, split, to);
    }
    cells[cell + NEXT] = this.end;
  }

  private partition(points: Float64Array, from: number, to: number, axis: number, middle: number): number {
    const { order } = this;
    let split = from;
    for (let at = from; at < to; at++) {
      const point = order[at];
      if (points[point + axis] >= middle) continue;
      order[at] = order[split];
      order[split++] = point;
    }
    return split;
  }

  /** With theta at most 1, no cell that holds the point is ever taken whole, except its own leaf. */
  private push(points: Float64Array, own: number, forces: Float64Array): number {
    const { cells, end } = this;
    const squaredTheta = this.theta * this.theta;
    const x = points[own];
    const y = points[own + 1];
    const z = points[own + 2];
    let forceX = 0;
    let forceY = 0;
    let forceZ = 0;
    let total = 0;
    for (let cell = 0; cell < end; ) {
      const dx = x - cells[cell];
      const dy = y - cells[cell + 1];
      const dz = z - cells[cell + 2];
      const squared = dx * dx + dy * dy + dz * dz;
      if (cells[cell + SQUARED_DIAGONAL] > squaredTheta * squared) {
        cell += FIELDS;
        continue;
      }
      const q = 1 / (1 + squared);
      const mass = cells[cell + COUNT] * q;
      total += mass;
      forceX += mass * q * dx;
      forceY += mass * q * dy;
      forceZ += mass * q * dz;
      cell = cells[cell + NEXT] | 0;
    }
    forces[own] = forceX;
    forces[own + 1] = forceY;
    forces[own + 2] = forceZ;
    // The point met itself, with q = 1.
    return total - 1;
  }
}
