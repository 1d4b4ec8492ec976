import { triple } from '#core/language/grid/grid.ts';
import type { Kernel, KernelSet } from '#core/language/stencil/kernels.ts';
import type { Geometry } from './geometry.ts';
import { cellFunction, commonCode, DISPATCH_WIDTH, literal } from './wgsl-cells.ts';

const IDS = '@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32';
/** A list's entry has the tile in its low bits and the form above them. */
const FORM_SHIFT = 28;
/** Marks a pending class whose tile has just become quiet. */
const NEWLY_QUIET = 256;
/** The threads of a workgroup that moves or adds plain arrays. */
export const WIDE_GROUP = 256;

/**
 * The `tiles` buffer holds a count for each pass, then arrays of a word for each tile: the classes, the pending
 * classes, and a list of tiles for each pass.
 */
export const TILE_ARRAY = { classes: 0, pending: 1, firstList: 2 } as const;

function tileAddress({ passes }: KernelSet): string {
  return `fn inArray(which: u32, tile: u32) -> u32 { return ${passes.length}u + which * chunk.tileCount + tile; }`;
}

/** One entry point for each pass. A workgroup takes one tile from the pass's list, and the form that it needs. */
export function steppingShader(kernels: KernelSet, geometry: Geometry): string {
  const passes = kernels.passes.map(({ forms }, pass) => {
    const working = [...forms.entries()].filter(([, form]) => form.stores.length > 0);
    return `
${working.map(([index, form]) => cellFunction(`pass${pass}form${index}`, form, geometry)).join('\n')}
@compute @workgroup_size(THREADS) fn pass${pass}(${IDS}) {
  if groupNumber(group) >= tiles[${pass}] { return; }
  let entry = tiles[inArray(${TILE_ARRAY.firstList + pass}u, groupNumber(group))];
  let corner = cornerOf(entry & ${2 ** FORM_SHIFT - 1}u);
  for (var index = thread; index < TILE_CELLS; index += THREADS) {
    let cell = corner + unravel(index, TILE);
    if any(cell >= chunk.end) { continue; }
    switch entry >> ${FORM_SHIFT}u {
      ${working.map(([index]) => `case ${index}u { pass${pass}form${index}(cell); }`).join('\n      ')}
      default {}
    }
  }
}`;
  });
  return `${commonCode(kernels, geometry)}
@group(0) @binding(3) var<storage, read> tiles: array<u32>;
override THREADS: u32;
${tileAddress(kernels)}
${passes.join('\n')}`;
}

/** The rules of `tiles.ts`: `scan` finds the pending classes, scanning only tiles whose class can have changed. */
function scanCode({ quiet, grid }: KernelSet, geometry: Geometry): string {
  if (!quiet) return '';
  const ring = `vec3i(${triple((axis) => Number(axis < grid.cells.length)).join(', ')})`;
  const wraps = triple((axis) => Number(grid.walls[axis]?.[0] === 'periodic'));
  const regions = quiet.sleeps.length;
  const choices = quiet.sleeps.map(
    (sleeps, region) => `if (found & ${2 ** region}u) == 0u { return ${1 + 2 * region}u + u32(${sleeps} && isStill); }`,
  );
  const flagIfDisturbed = (region: number): string =>
    `if isNaN(values[${region}]) || values[${region}] > ${literal(quiet.tolerance)} { found |= ${2 ** region}u; }`;
  return `
${cellFunction('scanCell', quiet.scan, geometry)}
var<workgroup> verdict: u32;
var<workgroup> findings: atomic<u32>;

fn activityOf(tileClass: u32) -> u32 { return select(tileClass & 1u, 2u, tileClass == 0u); }
fn mayHaveChanged(tile: u32) -> bool {
  let own = activityOf(atomicLoad(&tiles[inArray(${TILE_ARRAY.classes}u, tile)]));
  if own == 2u || (own == 1u && job.sleepy != 0u) { return true; }
  for (var index = 0u; index < 27u; index++) {
    var other = unravel(tile, chunk.tiles) + (unravel(index, vec3i(3)) - 1) * ${ring};
    if other[${geometry.axis}] < 0 || other[${geometry.axis}] >= chunk.tiles[${geometry.axis}] { return true; }
    other = select(clamp(other, vec3i(0), chunk.tiles - 1), (other + chunk.tiles) % chunk.tiles, vec3i(${wraps.join(', ')}) > vec3i(0));
    let number = u32(other.x + chunk.tiles.x * (other.y + chunk.tiles.y * other.z));
    if activityOf(atomicLoad(&tiles[inArray(${TILE_ARRAY.classes}u, number)])) > own { return true; }
  }
  return false;
}
fn classify(found: u32, before: u32) -> u32 {
  let isStill = (job.sleepy != 0u || activityOf(before) == 0u) && (found & ${2 ** regions}u) == 0u;
  ${choices.join('\n  ')}
  return 0u;
}
@compute @workgroup_size(64) fn scan(${IDS}) {
  let tile = groupNumber(group);
  if tile >= chunk.tileCount { return; }
  if thread == 0u { verdict = u32(mayHaveChanged(tile)); }
  if workgroupUniformLoad(&verdict) == 0u { return; }
  let first = cornerOf(tile) - ${ring};
  let size = min(cornerOf(tile) + TILE, chunk.end) + ${ring} - first;
  var found = 0u;
  for (var index = thread; index < u32(size.x * size.y * size.z); index += 64u) {
    let values = scanCell(first + unravel(index, size));
    ${quiet.sleeps.map((_, region) => flagIfDisturbed(region)).join('\n    ')}
    if isNaN(values[${regions}]) || values[${regions}] != 0.0 { found |= ${2 ** regions}u; }
  }
  atomicOr(&findings, found);
  workgroupBarrier();
  if thread != 0u { return; }
  let before = atomicLoad(&tiles[inArray(${TILE_ARRAY.classes}u, tile)]);
  let after = classify(atomicLoad(&findings), before);
  atomicStore(&tiles[inArray(${TILE_ARRAY.pending}u, tile)], after | select(0u, ${NEWLY_QUIET}u, before == 0u && after != 0u));
}`;
}

/** `settle` makes both buffers of newly quiet tiles equal, `list` lists the tiles with work, and `publish` counts them. */
function listingCode({ passes, fields }: KernelSet): string {
  const copies = fields.flatMap(({ doubled }, field) =>
    doubled ? [`put${field}(slot${2 * field + 1}() + at, cell, cells[slot${2 * field}() + at]);`] : [],
  );
  const entries = passes.map(({ forms }, pass) => {
    const working = forms.reduce((bits, form, index) => bits + (form.stores.length > 0 ? 2 ** index : 0), 0);
    return `if ((${working}u >> form) & 1u) != 0u {
    atomicStore(&tiles[inArray(${TILE_ARRAY.firstList + pass}u, atomicAdd(&tiles[${pass}], 1u))], tile | (form << ${FORM_SHIFT}u));
  }`;
  });
  return `
@compute @workgroup_size(TILE_CELLS) fn settle(${IDS}) {
  let tile = groupNumber(group);
  if tile == 0u && thread == 0u { for (var which = 0; which < ${passes.length}; which++) { atomicStore(&tiles[which], 0u); } }
  if tile >= chunk.tileCount || atomicLoad(&tiles[inArray(${TILE_ARRAY.pending}u, tile)]) < ${NEWLY_QUIET}u { return; }
  let cell = cornerOf(tile) + unravel(thread, TILE);
  if any(cell >= chunk.end) { return; }
  let at = placeOf(cell);
  ${copies.join('\n  ')}
}
@compute @workgroup_size(${WIDE_GROUP}) fn list(${IDS}) {
  let tile = groupNumber(group) * ${WIDE_GROUP}u + thread;
  if tile >= chunk.tileCount { return; }
  let tileClass = atomicAnd(&tiles[inArray(${TILE_ARRAY.pending}u, tile)], ${NEWLY_QUIET - 1}u) & ${NEWLY_QUIET - 1}u;
  atomicStore(&tiles[inArray(${TILE_ARRAY.classes}u, tile)], tileClass);
  if tileClass != 0u && (tileClass & 1u) == 0u { return; }
  let form = (tileClass + 1u) >> 1u;
  ${entries.join('\n  ')}
}
@compute @workgroup_size(1) fn publish() {
  for (var which = 0; which < ${passes.length}; which++) {
    let count = atomicLoad(&tiles[which]);
    dispatches[which] = vec4u(min(count, ${DISPATCH_WIDTH}u), (count + ${DISPATCH_WIDTH - 1}u) / ${DISPATCH_WIDTH}u, 1u, 0u);
  }
}`;
}

/**
 * Two rounds of sums in a tree, whose rounding grows only with the logarithm of their length: `name` reduces each
 * tile into `spare`, and `nameAgain` reduces groups of those results into the words after them.
 */
function reductionCode(name: string, kernel: Kernel | undefined, geometry: Geometry): string {
  if (!kernel) return '';
  const count = kernel.reductions.length;
  const each = (line: (index: number, kind: string) => string): string =>
    kernel.reductions.map(({ kind }, index) => line(index, kind)).join('\n  ');
  const neutral = `array<f32, ${count}>(${kernel.reductions.map(({ kind }) => literal(kind === 'sum' ? 0 : -Infinity)).join(', ')})`;
  return `
${cellFunction(`${name}Cell`, kernel, geometry)}
fn ${name}Tree(given: array<f32, ${count}>, thread: u32, threads: u32, result: u32) {
  ${each((index, kind) => `reduceInto(result * ${count}u + ${index}u, given[${index}], thread, threads, ${kind === 'max'});`)}
}
@compute @workgroup_size(TILE_CELLS) fn ${name}(${IDS}) {
  let tile = groupNumber(group);
  if tile >= chunk.tileCount { return; }
  let cell = cornerOf(tile) + unravel(thread, TILE);
  var values = ${neutral};
  if all(cell < chunk.end) { values = ${name}Cell(cell); }
  ${name}Tree(values, thread, TILE_CELLS, tile);
}
@compute @workgroup_size(${WIDE_GROUP}) fn ${name}Again(${IDS}) {
  let tile = groupNumber(group) * ${WIDE_GROUP}u + thread;
  var values = ${neutral};
  if tile < chunk.tileCount {
  ${each((index) => `values[${index}] = spare[tile * ${count}u + ${index}u];`)}
  }
  ${name}Tree(values, thread, ${WIDE_GROUP}u, chunk.tileCount + groupNumber(group));
}`;
}

/** `pack` and `unpack` move a box, or every so many cells of it, between a field and `spare`. `images` fills ghosts. */
function transferCode({ fields }: KernelSet): string {
  const onBox = (name: string, action: string): string => `
@compute @workgroup_size(${WIDE_GROUP}) fn ${name}(${IDS}) {
  let index = groupNumber(group) * ${WIDE_GROUP}u + thread;
  if index >= u32(job.size.x * job.size.y * job.size.z) { return; }
  let at = placeOf(job.first + unravel(index, job.size) * job.stride);
  var slots = array(${fields.map((_, field) => `vec2i(slot${2 * field}(), slot${2 * field + 1}())`).join(', ')});
  let places = slots[job.field] + at;
  ${action}
}`;
  const images = fields.flatMap((_, field) =>
    [2 * field, 2 * field + 1].map((slot) => `put${field}(slot${slot}() + at, cell, cells[slot${slot}() + at]);`),
  );
  return `${onBox('pack', 'spare[index] = cells[places.x];')}
${onBox('unpack', 'cells[places.x] = spare[index]; cells[places.y] = spare[index];')}
@compute @workgroup_size(TILE_CELLS) fn images(${IDS}) {
  let cell = cornerOf(groupNumber(group)) + unravel(thread, TILE);
  if any(cell >= chunk.end) { return; }
  let at = placeOf(cell);
  ${images.join('\n  ')}
}`;
}

/** Everything but the passes: sorting, reductions and transfers. */
export function serviceShader(kernels: KernelSet, geometry: Geometry): string {
  return `${commonCode(kernels, geometry)}
@group(0) @binding(3) var<storage, read_write> tiles: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> dispatches: array<vec4u>;
@group(0) @binding(5) var<storage, read_write> spare: array<f32>;
${tileAddress(kernels)}

var<workgroup> partial: array<f32, ${WIDE_GROUP}>;
fn reduceInto(result: u32, value: f32, thread: u32, threads: u32, isMaximum: bool) {
  partial[thread] = value;
  for (var half = threads / 2u; half > 0u; half /= 2u) {
    workgroupBarrier();
    if thread < half {
      partial[thread] = select(partial[thread] + partial[thread + half], max(partial[thread], partial[thread + half]), isMaximum);
    }
  }
  if thread == 0u { spare[result] = partial[0]; }
  workgroupBarrier();
}
${scanCode(kernels, geometry)}
${listingCode(kernels)}
${reductionCode('observe', kernels.observe, geometry)}
${reductionCode('front', kernels.front, geometry)}
${transferCode(kernels)}`;
}
