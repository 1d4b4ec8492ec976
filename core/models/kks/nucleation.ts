import { boxAround } from '#core/language/grid/distance.ts';
import { sampleOn } from '#core/language/grid/grid.ts';
import { randomSequence } from '#core/language/stencil/noise.ts';
import type { FieldAccess, HostStage } from '#core/language/stencil/stages.ts';
import { sumOf } from '#core/numerics/linear/vectors.ts';
import type { Grain } from '#core/physics/anisotropy/crystal.ts';
import { equilibriumAt } from './equilibrium.ts';
import { randomGrain, ROTATION_FIELDS } from './grains.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';
import { temperatureAt } from './thermal.ts';

const STEPS_BETWEEN_LOOKS = 256;
/** A nucleus has this radius in interface widths, unless it must be larger to grow. */
const NUCLEUS_WIDTHS = 4;
/** A site is taken, or too near a grain, once the phase field there exceeds this. */
const LIQUID_BELOW = 1e-3;

interface Site extends Grain {
  undercooling: number;
}

/** The sites of one box-length of the sample. Their undercoolings are normally distributed, after Thévoz et al. */
function sitesOf({ solid, seed }: Settings, { grid }: Scales, block: number): Site[] {
  const random = randomSequence(seed, 1 + block);
  return Array.from({ length: solid.nucleationSites }, () => {
    const { centre, rotation } = randomGrain(grid, random);
    const normal = Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
    return {
      centre: [centre[0] + block * grid.cells[0] * grid.spacing[0], centre[1], centre[2]],
      rotation,
      undercooling: Math.max(
        solid.nucleationUndercooling / 10,
        solid.nucleationUndercooling + normal * solid.nucleationSpread,
      ),
    };
  });
}

/** Puts down a nucleus on the tie line. The solute that it rejects goes into the melt around it, so none is lost. */
async function nucleate(
  access: FieldAccess,
  scales: Scales,
  site: Site,
  melt: number,
  temperature: number,
): Promise<void> {
  const found = equilibriumAt({ ...scales.melt, nominal: melt }, temperature);
  if (!found || !(found.supersaturation > 0)) return;
  const { scheme, width, capillaryLength } = scales;
  const dimensions = access.grid.cells.length;
  const share = Math.min(1, found.supersaturation);
  // Four critical radii at least.
  const radius = Math.max(NUCLEUS_WIDTHS * width, (4 * (dimensions - 1) * capillaryLength) / share);
  // So much melt that the rejected solute takes a sixth of its supersaturation, and four widths more for the tail.
  const reach = radius * (1 + (6 * (1 - share)) / share) ** (1 / dimensions) + 4 * width;
  const box = boxAround(access.grid, site.centre, reach);
  const [cx, cy, cz] = site.centre;
  const distances = sampleOn(access.grid, (x, y, z) => Math.hypot(x - cx, y - cy, z - cz), box);
  const [phi, composition] = [await access.read('phi', box), await access.read('composition', box)];
  if (phi.some((value, cell) => value > LIQUID_BELOW && distances[cell] < radius + 2 * width)) return;
  const added = distances.map((distance, cell) => Math.max(0, scheme.profile((radius - distance) / width) - phi[cell]));
  const halo = distances.map(
    (distance, cell) => (1 - phi[cell] - added[cell]) * Math.max(0, 1 - (distance / reach) ** 2),
  );
  const rejected = added.map((amount, cell) => amount * (composition[cell] - found.solid));
  const enrichment = sumOf(rejected) / sumOf(halo);
  const grown = added.map((amount, cell) => phi[cell] + amount);
  await access.write('phi', box, grown);
  for (const [name, at] of Object.entries(scheme.companions)) await access.write(name, box, grown.map(at));
  await access.write(
    'composition',
    box,
    halo.map((weight, cell) => composition[cell] - rejected[cell] + enrichment * weight),
  );
  for (const axis of [[], [2], [0, 1, 2]][dimensions - 1]) {
    const before = await access.read(ROTATION_FIELDS[axis], box);
    const after = added.map((amount, cell) => (amount > phi[cell] ? site.rotation[axis] : before[cell]));
    await access.write(ROTATION_FIELDS[axis], box, after);
  }
}

export function nucleation(settings: Settings, scales: Scales): HostStage {
  const { alloy, liquidus } = scales.melt;
  const length = scales.grid.cells[0] * scales.grid.spacing[0];
  return {
    kind: 'host',
    every: STEPS_BETWEEN_LOOKS,
    async apply(access) {
      const { windowOffset, time } = access.clock;
      const block = Math.floor(windowOffset / length);
      for (const site of [block, block + 1].flatMap((index) => sitesOf(settings, scales, index))) {
        const temperature = temperatureAt(settings, site.centre[0], time);
        const inWindow = site.centre[0] >= windowOffset && site.centre[0] < windowOffset + length;
        // Rejected solute only lowers the liquidus, so most sites are ruled out with no look at the fields.
        if (!inWindow || liquidus - temperature < site.undercooling) continue;
        const cell = boxAround(access.grid, site.centre, 0);
        if (!((await access.read('phi', cell))[0] < LIQUID_BELOW)) continue;
        const [melt] = await access.read('composition', cell);
        const isReady = (alloy.liquidus(melt) ?? -Infinity) - temperature >= site.undercooling;
        if (isReady) await nucleate(access, scales, site, melt, temperature);
      }
    },
  };
}
