import { InputError } from '#core/errors.ts';
import type { Communicator } from '#native/engine/communicator.ts';
import { nodePath, scriptPath } from '#native/scripts.ts';
import { runProgram } from '../programs/programs.ts';
import { type Absence, explainBreakdown, explainEmptyList, explainLoadError, type LoadError } from './absence.ts';
import type { Address } from './dawn.ts';

export interface Adapter extends Address {
  /** The model, and from the second card of a model on, its number: `A100`, `A100 #2`. */
  name: string;
  model: string;
  software: boolean;
}

export interface ProbeReport {
  /** The fastest first. */
  adapters: Adapter[];
  /** The names of adapters that cannot be opened, because Dawn takes them for earlier ones. */
  hidden: string[];
  error?: LoadError;
}

export type Survey = Omit<ProbeReport, 'error'> & { absence?: Absence };

async function survey(): Promise<Survey> {
  try {
    const { stdout, stderr } = await runProgram(nodePath(), [scriptPath('gpu-probe')], { timeout: 20_000 });
    // A driver may have printed something first.
    const { error, ...found } = JSON.parse(stdout.slice(stdout.lastIndexOf('\n'))) as ProbeReport;
    if (found.adapters.length > 0) return found;
    return { ...found, absence: error ? explainLoadError(error) : explainEmptyList(stderr) };
  } catch (error) {
    return { adapters: [], hidden: [], absence: explainBreakdown(error as object) };
  }
}

let surveyed: Promise<Survey> | undefined;

/** A process of its own asks, since drivers print complaints, hang and crash while they load. */
export function surveyGpus(): Promise<Survey> {
  return (surveyed ??= survey());
}

export async function listAdapters(): Promise<Adapter[]> {
  return (await surveyGpus()).adapters;
}

export function hiddenNote({ hidden }: Survey): string | undefined {
  if (hidden.length === 0) return undefined;
  const remedy = 'Telling them apart takes Linux and a C compiler.';
  return `Not used, being named like another GPU: ${hidden.join('; ')}. ${remedy}`;
}

/** A whole name stands for that model's cards, and for none whose name is longer. */
function named(all: Adapter[], wanted: string): Adapter[] {
  const text = wanted.toLowerCase();
  const exact = all.filter(({ model }) => model.toLowerCase() === text);
  return exact.length > 0 ? exact : all.filter(({ name }) => name.toLowerCase().includes(text));
}

/** The ranks of one machine take its GPUs in turn. A software adapter is taken only by name, or if there is no other. */
export function chooseAdapter(found: Survey, wanted: string | undefined, { rank }: Communicator['local']): Adapter {
  const { adapters, absence } = found;
  if (absence) throw new InputError('backend', absence.cause, absence.remedy);
  const hardware = adapters.filter(({ software }) => !software);
  const candidates = wanted ? named(adapters, wanted) : hardware.length > 0 ? hardware : adapters;
  if (candidates.length > 0) return candidates[rank % candidates.length];
  const names = adapters.map(({ name }) => name).join('; ');
  throw new InputError('adapter', `No GPU has "${wanted}" in its name.`, `Choose from: ${names}.`);
}
