import type { Grid } from '#core/language/grid/grid.ts';
import type { BlockKernels, BlockProgram } from '#core/numerics/quadtree/kernels.ts';
import type { ModeKernels } from '#core/numerics/transforms/kernels.ts';
import type { DeviceChoice } from './device.ts';

/** Objects whose methods take one argument each. Arguments and results are copied between threads. */
export type Member<Self> = { [Method in keyof Self]: (input: never) => unknown };

/** Members that work side by side, shared out among threads. */
export interface Team<Self extends Member<Self>> {
  /** Calls a method of all members at once, each with its own input. Those whose input is null rest. */
  call<Method extends keyof Self>(
    method: Method,
    inputs: readonly (Parameters<Self[Method]>[0] | null)[],
  ): Promise<ReturnType<Self[Method]>[]>;
  dispose(): Promise<void>;
}

/** Another thread cannot be sent a function, so it imports `createMember` from the model's `schemes/team-member.ts`. */
export interface TeamWork<Plan, Self> {
  model: string;
  createMember: (plan: Plan) => Self;
  /** One for each member. */
  plans: readonly Plan[];
}

/** What a scheme may ask of the machine. */
export interface Host {
  readonly cores: number;
  compileBlocks<Field extends string, Signal extends string, Name extends string>(
    program: BlockProgram<Field, Signal, Name>,
    blocks: number,
    backend: DeviceChoice['backend'],
  ): Promise<BlockKernels<Field, Signal, Name>>;
  /** The kernels must be pointwise. */
  compileModes<Field extends string, Signal extends string, Name extends string>(
    program: BlockProgram<Field, Signal, Name>,
    grid: Grid,
    backend: DeviceChoice['backend'],
  ): Promise<ModeKernels<Field, Signal, Name>>;
  startTeam<Plan, Self extends Member<Self>>(work: TeamWork<Plan, Self>, threads: number): Team<Self>;
}
