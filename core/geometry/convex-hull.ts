export type PlanePoint = readonly [number, number];

/** One side of the hull, without its last point. Invariant: the chain only ever turns left. */
function chainOf(sorted: readonly PlanePoint[]): PlanePoint[] {
  const chain: PlanePoint[] = [];
  for (const point of sorted) {
    while (chain.length > 1) {
      const [a, b] = [chain[chain.length - 2], chain[chain.length - 1]];
      if ((b[0] - a[0]) * (point[1] - a[1]) > (b[1] - a[1]) * (point[0] - a[0])) break;
      chain.pop();
    }
    chain.push(point);
  }
  return chain.slice(0, -1);
}

/** The corners, anticlockwise, by Andrew's monotone chain. */
export function convexHull(points: readonly PlanePoint[]): PlanePoint[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return sorted.length < 2 ? sorted : [...chainOf(sorted), ...chainOf(sorted.toReversed())];
}
