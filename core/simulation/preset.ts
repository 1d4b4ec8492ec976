/** What a scientist wants to do; the gallery is grouped by it, in this order. */
export const PRESET_GROUPS = [
  'Alloy dendrites',
  'Directional and rapid solidification',
  'Thermal dendrites',
  'Fronts and segregation',
  'Phase separation',
  'Facets, surfaces and grains',
  'Your own equations',
  'Benchmarks',
] as const;

export interface Preset {
  id: string;
  title: string;
  /** Authors and year. */
  source: string;
  group: (typeof PRESET_GROUPS)[number];
  /** What the user will see, in a sentence or two. */
  summary: string;
  /** Says which parameters were corrected, reconstructed or estimated, if any. */
  caveat?: string;
  /** The kinds of warning that it is meant to end with, because they are what it shows. Its caveat says so. */
  lessons?: readonly string[];
  /** The sections of the case, as far as they differ from the model's defaults. */
  settings: () => Record<string, unknown>;
}

export const PERIODIC = { x: 'periodic', y: 'periodic' };
