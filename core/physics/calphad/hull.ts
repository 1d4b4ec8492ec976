interface Located {
  x: number;
  g: number;
}

/** The lower convex hull, from left to right. Of points that coincide, the first is kept. */
export function lowerHull<P extends Located>(points: readonly P[]): P[] {
  const hull: P[] = [];
  for (const point of points.toSorted((a, b) => a.x - b.x)) {
    const last = hull.at(-1);
    if (last && point.x - last.x < 1e-12) {
      if (point.g >= last.g - 1e-8) continue;
      hull.pop();
    }
    while (hull.length > 1) {
      const a = hull[hull.length - 2];
      const b = hull[hull.length - 1];
      if ((b.g - a.g) * (point.x - a.x) < (point.g - a.g) * (b.x - a.x)) break;
      hull.pop();
    }
    hull.push(point);
  }
  return hull;
}

/** How far a point lies above a hull that spans it; −Infinity outside the hull's range. */
export function heightAbove(hull: readonly Located[], { x, g }: Located): number {
  const index = hull.findIndex((point) => point.x >= x);
  if (index < 0 || x < hull[0].x) return -Infinity;
  if (index === 0) return g - hull[0].g;
  const [a, b] = [hull[index - 1], hull[index]];
  return g - a.g - ((b.g - a.g) * (x - a.x)) / (b.x - a.x);
}
