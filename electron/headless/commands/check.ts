import { cellCount } from '#core/language/grid/grid.ts';
import { formatBytes, formatQuantity } from '#core/language/parameters/units.ts';
import { formatDuration } from '#core/language/text/duration.ts';
import { preflight } from '#core/project/preflight.ts';
import { freeDiskBytes, thisMachine } from '#native/run/machine.ts';
import { type CaseOptions, loadCase, withCaseOptions } from '../cases.ts';
import { describeFinding, printAside, printResult, type Register, table } from '../command.ts';

/** The flags that apply a remedy, quoted for a shell where need be. */
function flagsFor(settings: Record<string, unknown>): string {
  const flags = Object.entries(settings).map(([path, value]) => {
    const assignment = `${path}=${typeof value === 'string' ? value : JSON.stringify(value)}`;
    return /^[\w.=+-]+$/.test(assignment) ? `--set ${assignment}` : `--set "${assignment.replaceAll('"', '\\"')}"`;
  });
  return flags.join(' ');
}

export const register: Register = (program) => {
  const command = withCaseOptions(program.command('check <case>')).description(
    'say what a case or preset needs, and what is wrong with it, without running it',
  );
  command.action(async (name: string, options: CaseOptions) => {
    const machine = { ...thisMachine(), freeDiskBytes: await freeDiskBytes('.') };
    const { findings, simulation, estimate } = preflight(await loadCase(name, options), machine);
    const ok = findings.every(({ severity }) => severity !== 'error');
    const derived = simulation?.derived.map(({ label, value, unit }) => ({ label, value, unit })) ?? [];
    const rows = derived.map(({ label, value, unit }) => [label, formatQuantity(value, unit)]);
    if (simulation && estimate) {
      rows.push(
        ['Cells', simulation.grid.cells.join(' × ')],
        ['Steps', String(estimate.steps)],
        ['Memory', formatBytes(estimate.memoryBytes)],
        ['Disk', `up to ${formatBytes(estimate.diskBytes)}`],
        ['Run time', `roughly ${formatDuration(estimate.seconds)} on the CPU`],
      );
    }
    const cells = simulation && cellCount(simulation.grid.cells);
    const verdict = ok ? 'The case can run.' : 'The case cannot run.';
    const result = { ok, findings, cells, timeStep: simulation?.timeStep, estimate, derived };
    printResult(command, result, `${table(rows)}\n\n${verdict}`.trim());
    for (const finding of findings) {
      printAside(describeFinding(finding));
      if (finding.settings) printAside(`  ${flagsFor(finding.settings)}`);
    }
    if (!ok) process.exitCode = 2;
  });
};
