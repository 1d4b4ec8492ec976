import { problemOf } from '#core/errors.ts';
import { cellCount } from '#core/language/grid/grid.ts';
import { specAt } from '#core/language/parameters/paths.ts';
import { readValue } from '#core/language/parameters/read.ts';
import { formatBytes } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { stepsTo } from '#core/simulation/sections.ts';
import type { Finding, Simulation } from '#core/simulation/simulation.ts';
import { type Case, caseSpec, prepareCase } from './case.ts';
import { modelById } from './models.ts';

/** Step numbers are 32-bit in the noise generator. */
export const MAX_STEPS = 2 ** 31 - 1;
const PROCESS_BYTES = 400e6;
/** Room for copies of the fields that wait to be compressed and written. */
export const OUTPUT_BYTES_PER_CELL = 6;
/** A frame on a mesh holds each vertex, and about two triangles for it. */
const MESH_BYTES_PER_VERTEX = 58;

export interface Machine {
  memoryBytes: number;
  threads: number;
  /** Where the run will be stored. */
  freeDiskBytes?: number;
}

export interface Estimate {
  steps: number;
  memoryBytes: number;
  /** Before compression, so an upper bound. */
  diskBytes: number;
  /** On the CPU; good to a factor of a few. */
  seconds: number;
}

export interface Preflight {
  /** Errors first. */
  findings: Finding[];
  /** Absent when the case cannot be set up at all. */
  simulation?: Simulation;
  estimate?: Estimate;
}

function estimateOf(settings: Case, simulation: Simulation, machine: Machine): Estimate {
  const { grid, mesh, cost, fields, endTime, timeStep } = simulation;
  const cells = cellCount(grid.cells);
  const steps = stepsTo(endTime, timeStep);
  const frameBytes = mesh
    ? (mesh.mostVertices ?? mesh.vertices) * (MESH_BYTES_PER_VERTEX + 8 * fields.length)
    : cells * fields.length * 4;
  return {
    steps,
    memoryBytes: cells * (cost.bytesPerCell + OUTPUT_BYTES_PER_CELL) + PROCESS_BYTES,
    diskBytes: frameBytes * (settings.output.frames + 2),
    seconds: (cells * steps * cost.secondsPerUpdate) / (cost.serial ? 1 : machine.threads),
  };
}

function resourceFindings({ steps, memoryBytes, diskBytes }: Estimate, machine: Machine): Finding[] {
  const findings: Finding[] = [];
  if (memoryBytes > machine.memoryBytes) {
    findings.push({
      severity: 'error',
      place: 'domain.cells',
      cause: `The run needs ${formatBytes(memoryBytes)} of memory; this machine has ${formatBytes(machine.memoryBytes)}.`,
      remedy: 'Use fewer cells, or spread the run over several machines with MPI.',
    });
  }
  if (machine.freeDiskBytes !== undefined && diskBytes > machine.freeDiskBytes) {
    findings.push({
      severity: 'warning',
      place: 'output.frames',
      cause: `The frames may take up to ${formatBytes(diskBytes)}; the disk has ${formatBytes(machine.freeDiskBytes)} free.`,
      remedy: 'Store fewer frames, or free some space.',
    });
  }
  if (!(steps <= MAX_STEPS)) {
    findings.push({
      severity: 'error',
      place: 'time.end',
      cause: `The run needs ${formatNumber(steps, 2)} steps, and the limit is ${formatNumber(MAX_STEPS, 2)}.`,
      remedy: 'Shorten the end time, or use a coarser grid, which allows longer steps.',
    });
  }
  return findings;
}

/** In an extreme case a remedy's value may lie outside the range of its setting, and is then no remedy. */
function withinRanges(finding: Finding, { model }: Case): Finding {
  const { severity, place, cause, settings = {} } = finding;
  for (const [path, value] of Object.entries(settings)) {
    const spec = specAt(caseSpec(modelById(model)), path);
    if (spec.kind !== 'number' && spec.kind !== 'automatic' && spec.kind !== 'vector') continue;
    try {
      readValue(spec, value);
    } catch (error) {
      problemOf(error);
      const remedy = `No allowed value of "${spec.label}" would mend this, so choose less extreme conditions.`;
      return { severity, place, cause, remedy };
    }
  }
  return finding;
}

/** Everything that can be said about a case before it runs. Bad input becomes a finding, not an exception. */
export function preflight(settings: Case, machine: Machine): Preflight {
  let simulation: Simulation;
  try {
    simulation = prepareCase(settings);
  } catch (error) {
    return { findings: [withinRanges({ severity: 'error', ...problemOf(error) }, settings)] };
  }
  const estimate = estimateOf(settings, simulation, machine);
  const rank = (finding: Finding): number => ['error', 'warning', 'note'].indexOf(finding.severity);
  const own = simulation.findings.map((finding) => withinRanges(finding, settings));
  const findings = [...own, ...resourceFindings(estimate, machine)].sort((a, b) => rank(a) - rank(b));
  return { findings, simulation, estimate };
}
