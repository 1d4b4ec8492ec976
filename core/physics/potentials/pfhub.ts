/** The ripples that start PFHub's first two problems. */
export const PFHUB_RIPPLES =
  'cos(0.105*x) * cos(0.11*y) + (cos(0.13*x) * cos(0.087*y))^2 + cos(0.025*x - 0.15*y) * cos(0.07*x - 0.02*y)';
