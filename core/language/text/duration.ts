/** A wall-clock time for reading: `0.4 s`, `12 s`, `3 min 20 s`, `2 h 5 min`, `3 days`. */
export function formatDuration(seconds: number): string {
  if (!Number.isFinite(seconds)) return '–';
  if (seconds < 9.95) return `${Number(Math.max(0.1, seconds).toFixed(1))} s`;
  const pair = (count: number, large: string, small: string): string =>
    `${Math.floor(count / 60)} ${large}${count % 60 ? ` ${count % 60} ${small}` : ''}`;
  if (seconds < 59.5) return `${Math.round(seconds)} s`;
  if (seconds < 595) return pair(10 * Math.round(seconds / 10), 'min', 's');
  if (seconds < 3570) return `${Math.round(seconds / 60)} min`;
  if (seconds < 48 * 3600) return pair(Math.round(seconds / 60), 'h', 'min');
  return `${Math.round(seconds / 86_400)} days`;
}
