// How the time of a step grows with the mesh, and what adaptivity saves. Run it with: node test/bench/meshes.ts
import { presetWith, withSolver } from '../support/cases.ts';

async function timed(preset, changes, warmUp, steps) {
  return withSolver(presetWith(preset, changes), { threads: 1 }, async (solver) => {
    await solver.advance(warmUp);
    const start = performance.now();
    await solver.advance(steps);
    return { seconds: (performance.now() - start) / 1000, ...(await solver.observe()) };
  });
}

let before;
for (const cells of [49, 157, 499]) {
  const box = { 'domain.shape': 'box', 'domain.cells': [cells, cells], 'method.gradedUntil': 0 };
  const { seconds, nodes, linearIterations } = await timed('unmixing-disc', box, 2, 3);
  const growth = before ? `, ${(seconds / before).toFixed(1)} times the size before` : '';
  console.log(`${nodes} nodes: ${(seconds / 3).toFixed(3)} s a step, ${linearIterations} linear iterations${growth}`);
  before = seconds;
}

const uniform = { 'method.levels': 0, 'domain.cells': [192, 192], 'domain.spacing': 2 / 192 };
for (const [name, changes] of Object.entries({ adaptive: {}, uniform })) {
  const { seconds, nodes, freeEnergy } = await timed('adaptive-discs', changes, 0, 1);
  console.log(`${name}: ${nodes} nodes, energy ${freeEnergy.toFixed(4)} at t = 0.001, ${seconds.toFixed(1)} s`);
}
