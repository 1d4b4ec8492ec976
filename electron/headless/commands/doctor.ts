import { formatBytes } from '#core/language/parameters/units.ts';
import { createLab } from '#core/project/validation.ts';
import type { Backend } from '#core/simulation/device.ts';
import { withSolver } from '#core/simulation/validation/runs.ts';
import { presetWith } from '#core/simulation/validation/trial.ts';
import { asProblem } from '#native/files/storage/failure.ts';
import { describeMachine } from '#native/run/machine.ts';
import { openSolver } from '#native/run/open-solver.ts';
import { printResult, type Register, table } from '../command.ts';

/** Takes a few steps of a small dendrite. Returns what went wrong, if anything. */
async function faultOf(backend: Backend): Promise<string | undefined> {
  try {
    return await withSolver(
      presetWith('bench-kks-2d', { 'domain.cells': [64, 64] }),
      createLab(openSolver, { backend }),
      async (solver) => {
        const before = await solver.observe();
        await solver.advance(20);
        return (await solver.observe()).solidFraction > before.solidFraction
          ? undefined
          : 'A test dendrite did not grow.';
      },
    );
  } catch (error) {
    const { cause, remedy } = asProblem(error);
    return `${cause} ${remedy}`;
  }
}

export const register: Register = (program) => {
  const command = program.command('doctor').description('describe this machine, and try each back end');
  command.action(async () => {
    const machine = await describeMachine('.');
    const backends = [];
    for (const entry of machine.backends) {
      const fault = entry.available ? await faultOf(entry.backend) : undefined;
      backends.push({ ...entry, works: entry.available && !fault, fault });
    }
    const system = `${process.platform} ${process.arch}`;
    const rows = [
      ['Liquidus', `${machine.version}, on Node ${process.versions.node}, ${system}`],
      ['Processor', `${machine.cpu}, ${machine.threads} threads`],
      ['Memory', formatBytes(machine.memoryBytes)],
      ['Free disk', machine.freeDiskBytes === undefined ? 'unknown' : formatBytes(machine.freeDiskBytes)],
      ...backends.map(({ backend, works, fault, detail }) => [
        backend,
        `${works ? 'works' : fault ? 'FAILS' : 'absent'}: ${fault ?? detail}`,
      ]),
      ...machine.adapters.map(({ name, software }) => ['Adapter', `${name}${software ? ' (software)' : ''}`]),
      ['MPI', machine.mpi ?? 'absent: no mpirun was found'],
    ];
    printResult(command, { ...machine, node: process.versions.node, system, backends }, table(rows));
    if (backends.some(({ fault }) => fault)) process.exitCode = 1;
  });
};
