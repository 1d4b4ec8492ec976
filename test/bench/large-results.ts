/*
 * How long the Results page takes to step through a 4096² run and a 256³ run of 50 frames, and the most memory that
 * its process holds. Linux only.
 *
 *     node test/bench/large-results.ts [WORKSPACE]
 *
 * The made-up runs take minutes to write and about 1 GB. A WORKSPACE keeps them for the next time.
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { sampleOn, volumeOf } from '#core/language/grid/grid.ts';
import { prepareCase, withSettings } from '#core/project/case.ts';
import config from '../../playwright.config.ts';
import buildRenderer from '../e2e/support/build.ts';
import { serve } from '../e2e/support/server.ts';
import { writeRun } from '../support/written-run.ts';

const RUNS = [
  { name: 'plane', preset: 'bench-kks-2d', cells: [4096, 4096], frames: 12 },
  { name: 'volume', preset: 'bench-kks-3d', cells: [256, 256, 256], frames: 50 },
];

/** A star with ribbed arms grows to fill the box, inside a boundary layer that compresses as badly as a real one. */
async function writeStar(folder, { name, preset, cells, frames }) {
  const settings = withSettings(caseOfPreset(presetById(preset)), { 'domain.cells': cells, title: name });
  const { grid, endTime } = prepareCase(settings);
  const [side] = cells;
  const reach = new Float32Array(
    sampleOn({ ...grid, spacing: cells.map(() => 1) }, (x, y, z) => {
      const [radius, along] = [Math.hypot(x, y, z), Math.max(x, y, z)];
      return radius * (1 + 1.2 * Math.sqrt(1 - along / radius) * (1 + 0.5 * Math.sin((60 * along) / side)));
    }),
  );
  const times = Array.from({ length: frames }, (_, frame) => (frame * endTime) / (frames - 1));
  await writeRun(folder, settings, times, (field, box, time) => {
    const start = side * (box.from[1] + side * box.from[2]);
    const front = side * (0.1 + (0.85 * time) / endTime);
    return reach.subarray(start, start + volumeOf(box)).map((distance) => {
      const ahead = distance - front;
      const phi = ahead > 20 ? 0 : ahead < -20 ? 1 : 0.5 - 0.5 * Math.tanh(ahead / 2);
      if (field === 'phi') return phi;
      const melt = 0.18 + 0.12 * Math.exp((-25 * Math.max(0, ahead)) / side);
      return phi * (0.11 + (0.01 * distance) / side) + (1 - phi) * melt;
    });
  });
}

/** Milliseconds from a click to the paint of the new frame, by the page's own clock. */
function stepBack(page) {
  return page.evaluate(async () => {
    const shownStep = () => document.querySelector('[data-step]').dataset.step;
    const [before, start] = [shownStep(), performance.now()];
    document.querySelector('[aria-label="Previous frame"]').click();
    while (shownStep() === before) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
  });
}

/** The peak resident megabytes of the browser's processes of a type. */
async function peakMegabytes(browser, type) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const peakOf = ({ id }) => /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1] * 1.024e-3;
  return Math.round(Math.max(...processInfo.filter((entry) => entry.type === type).map(peakOf)));
}

/** Of a process and all that it has started: here the server and the browser. The kernel counts in ticks of 10 ms. */
function cpuMilliseconds(pid) {
  const ticks = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ').slice(11, 13);
  const childrenOf = (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [];
  const children = readdirSync(`/proc/${pid}/task`).flatMap(childrenOf);
  return children.reduce((sum, child) => sum + cpuMilliseconds(child), 10 * ticks[0] + 10 * ticks[1]);
}

async function timeView(url, { name, frames }, label, prepare) {
  const browser = await chromium.launch(config.use.launchOptions);
  try {
    const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
    await page.goto(url);
    await page.getByRole('button', { name: 'Gallery', exact: true }).click();
    await page
      .getByRole('button', { name: new RegExp(`^${name}`) })
      .first()
      .click();
    await page.getByRole('tab', { name: 'Results', exact: true }).click();
    await page.locator('[data-step]').waitFor();
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await prepare?.(page);
    // Or the first step would be timed together with the loading of the view.
    await page.waitForTimeout(2000);
    const [times, cpuBefore] = [[], cpuMilliseconds(process.pid)];
    for (let frame = 1; frame < frames; frame++) times.push(Math.round(await stepBack(page)));
    times.sort((a, b) => a - b);
    return {
      view: label,
      steps: times.length,
      'median ms': times[times.length >> 1],
      'slowest ms': times.at(-1),
      'mean CPU ms': Math.round((cpuMilliseconds(process.pid) - cpuBefore) / times.length),
      'renderer MB': await peakMegabytes(browser, 'renderer'),
      'GPU process MB': await peakMegabytes(browser, 'GPU'),
    };
  } finally {
    await browser.close();
  }
}

async function zoomToCells(page) {
  for (let press = 0; press < 11; press++) await page.getByRole('img', { name: /^Map of/ }).press('+');
  await page.locator('[data-detail="1"]').waitFor();
}

async function showSlice(page) {
  await page.getByRole('combobox', { name: 'View', exact: true }).selectOption('slice');
  await page.getByRole('combobox', { name: 'Plane', exact: true }).selectOption('x');
  await page.getByRole('img', { name: /^Map of/ }).waitFor();
}

const workspace = process.argv[2] ?? (await mkdtemp(join(tmpdir(), 'liquidus-bench-')));
for (const run of RUNS) {
  if (!existsSync(join(workspace, run.name, 'fields.pvd'))) await writeStar(join(workspace, run.name), run);
}
await buildRenderer();
const server = await serve(workspace);
try {
  const [plane, volume] = RUNS;
  console.table([
    await timeView(server.url, plane, '4096², whole'),
    await timeView(server.url, plane, '4096², zoomed to cells', zoomToCells),
    await timeView(server.url, volume, '256³, surface'),
    await timeView(server.url, volume, '256³, y–z slice', showSlice),
  ]);
} finally {
  await server.stop();
  if (!process.argv[2]) await rm(workspace, { recursive: true });
}
