import { statfs } from 'node:fs/promises';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { MachineInfo } from '#core/api/projects.ts';
import { InputError } from '#core/errors.ts';
import type { Case } from '#core/project/case.ts';
import { type Machine, type Preflight, preflight } from '#core/project/preflight.ts';
import { findLauncher } from '#native/devices/mpi/launcher.ts';
import { ALONE, type Communicator } from '#native/engine/communicator.ts';
import { VERSION } from '#native/version.ts';

/** What a job has in all, if its other machines are like this one. */
export function thisMachine({ size, local }: Communicator = ALONE): Machine {
  const machines = size / local.size;
  return {
    memoryBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity) * machines,
    threads: (local.cores ?? availableParallelism()) * size,
  };
}

/** On the disk where a folder is, or would be made. */
export async function freeDiskBytes(folder: string): Promise<number | undefined> {
  const path = resolve(folder);
  const disk = await statfs(path).catch(() => undefined);
  if (disk) return disk.bavail * disk.bsize;
  return dirname(path) === path ? undefined : freeDiskBytes(dirname(path));
}

export async function describeMachine(folder: string): Promise<MachineInfo> {
  const { describeBackends } = await import('#native/devices/choose.ts');
  const [backends, launcher, free] = await Promise.all([describeBackends(), findLauncher(), freeDiskBytes(folder)]);
  const cpu = cpus()[0]?.model.trim() ?? process.arch;
  return { ...thisMachine(), freeDiskBytes: free, version: VERSION, cpu, ...backends, mpi: launcher?.name };
}

/** Pre-flight, with its first error thrown. */
export function clearedToRun(settings: Case, machine: Machine): Required<Preflight> {
  const checked = preflight(settings, machine);
  const error = checked.findings.find(({ severity }) => severity === 'error');
  if (error) throw new InputError(error.place, error.cause, error.remedy);
  return checked as Required<Preflight>;
}
