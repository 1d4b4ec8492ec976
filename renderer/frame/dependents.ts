import { inWords } from '#core/language/text/list.ts';
import { call } from '../state/call.ts';
import { useProject } from '../state/project.ts';

/** So many are named, and the rest are counted. */
const NAMED = 5;

function listed(noun: string, titles: string[]): string {
  const named = titles.slice(0, NAMED).map((title) => `“${title}”`);
  const rest = titles.length > NAMED ? [`${titles.length - NAMED} more`] : [];
  return `The ${noun}${titles.length > 1 ? 's' : ''} ${inWords([...named, ...rest])}`;
}

/** What else is lost with these runs, in sentences. A sweep that goes with them is left out. */
export async function describeDependents(runs: string[], deletedSweep?: string): Promise<string[]> {
  const found = await call('runs.dependents', { project: useProject().id, runs });
  const figures = found.figures.map(({ title }) => title);
  const sweeps = found.sweeps.filter(({ id }) => id !== deletedSweep).map(({ title }) => title);
  return [
    ...(figures.length > 0 ? [`${listed('figure', figures)} cannot be drawn then, until you choose another run.`] : []),
    ...(sweeps.length > 0 ? [`${listed('sweep', sweeps)} will lack a point, until you resume it.`] : []),
  ];
}
