import type { DeviceChoice } from '#core/simulation/device.ts';
import type { Checkpoint } from '#core/simulation/solver.ts';
import type { Communicator } from './communicator.ts';

export interface SolverOptions extends DeviceChoice {
  communicator?: Communicator;
  checkpoint?: Checkpoint;
}
