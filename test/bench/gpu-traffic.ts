// What the generated GPU code moves and computes. It needs no GPU. Run it with: node test/bench/gpu-traffic.ts [PRESET…]
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { prepareCase } from '#core/project/case.ts';
import { compileKernels } from '#core/language/stencil/kernels.ts';
import { gpuTraffic } from '#native/devices/webgpu/traffic.ts';

const named = process.argv.slice(2);
for (const id of named.length > 0 ? named : ['bench-kks-2d', 'bench-kks-3d']) {
  const { grid, timeStep, plan } = prepareCase(caseOfPreset(presetById(id)));
  const kernels = compileKernels(plan().program, { grid, timeStep, shareFaces: false });
  const { dispatchesPerStep, forms } = gpuTraffic(kernels);
  console.log(`${id}: ${dispatchesPerStep} dispatches a step`);
  console.table(forms.map((form, index) => ({ tile: index === 0 ? 'interface' : `quiet ${index}`, ...form })));
}
