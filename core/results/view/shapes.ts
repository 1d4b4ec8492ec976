/** A regular polygon that stands for a circle, as x and y in turn. It ends where it starts. */
export function circlePoints(x: number, y: number, radius: number, sides: number): number[] {
  const angles = Array.from({ length: sides + 1 }, (_, corner) => (2 * Math.PI * corner) / sides);
  return angles.flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
}

/** The ends of a box's twelve edges: x, y and z in turn. `wallAt` places side 0 or 1 of an axis. */
export function boxEdgeEnds(wallAt: (axis: number, side: number) => number): number[] {
  const corner = (bits: number): number[] => [0, 1, 2].map((axis) => wallAt(axis, (bits >> axis) & 1));
  return [...Array(8).keys()].flatMap((bits) =>
    [1, 2, 4].flatMap((bit) => (bits & bit ? [] : [...corner(bits), ...corner(bits | bit)])),
  );
}
