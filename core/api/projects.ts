import type { Problem } from '#core/errors.ts';
import type { Case } from '#core/project/case.ts';
import type { Machine } from '#core/project/preflight.ts';
import type { RunRecord } from '#core/project/run.ts';
import type { Backend } from '#core/simulation/device.ts';

export interface ProjectSummary {
  id: string;
  title: string;
  folder: string;
  /** ISO date of the last time it was opened. */
  opened: string;
}

export interface Project extends ProjectSummary {
  cases: { id: string; case: Case }[];
  runs: { id: string; record: RunRecord }[];
  /** Cases or runs that could not be read. They spoil nothing else. */
  problems: Problem[];
}

export interface MachineInfo extends Machine {
  version: string;
  cpu: string;
  backends: { backend: Backend; available: boolean; detail: string }[];
  adapters: { name: string; software: boolean }[];
  /** The MPI library that was found, if any. */
  mpi?: string;
}

export interface ProjectApi {
  'machine.describe': (input: null) => MachineInfo;
  /** Most recently opened first. */
  'projects.list': (input: null) => ProjectSummary[];
  'projects.create': (input: { title: string }) => Project;
  'projects.open': (input: { project: string }) => Project;
  'projects.rename': (input: { project: string; title: string }) => null;
  /** Returns the id of the new case. */
  'cases.add': (input: { project: string; case: Case }) => string;
  'cases.save': (input: { project: string; id: string; case: Case }) => null;
  'cases.delete': (input: { project: string; id: string }) => null;
  /** Small settings that outlive the window, such as the theme and the last selection. */
  'preferences.read': (input: null) => Record<string, string>;
  'preferences.write': (input: { key: string; value: string }) => null;
}
