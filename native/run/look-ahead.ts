import { valueAt } from '#core/language/parameters/paths.ts';
import type { Case } from '#core/project/case.ts';
import { modelById } from '#core/project/models.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import { surveyGpus } from '#native/devices/webgpu/adapters.ts';

/** Judged from the settings alone, since preparing the case is the work that the search should go on beside. */
export function mayUseGpu(settings: Case, { backend = 'auto' }: DeviceChoice): boolean {
  const read = (path: string): unknown => valueAt(settings, path);
  const { solver } = modelById(settings.model).sections;
  const precision = solver?.kind === 'group' ? solver.members.precision : undefined;
  const isSingle = read('solver.precision') === 'f32' && precision?.applies?.(read) !== false;
  return backend === 'auto' && isSingle && read('domain.cells.1') !== undefined;
}

/** The search for GPUs takes a process and a quarter of a second. Begun now, it is over when the solver asks. */
export function lookAhead(settings: Case, device: DeviceChoice): void {
  if (mayUseGpu(settings, device)) void surveyGpus();
}
