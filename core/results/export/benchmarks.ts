/** The PFHub problem that a title such as "PFHub 3a: dendrite" names. */
export function benchmarkIn(title: string): string | undefined {
  return /PFHub[ -]?([12][a-d]|[37]a|8[a-c])\b/i.exec(title)?.[1].toLowerCase();
}

/** Problems 7 and 8 are delivered as a set of runs: several resolutions, radii or random seeds. */
export const takesSeveralRuns = (benchmark: string): boolean => /^[78]/.test(benchmark);
