import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { decode } from 'fast-png';
import { type App, button, expect, progress, showTab, test, type } from './support/app.ts';
import { electronBinary, launchElectron } from './support/electron.ts';

const box = (page: Page, name: string) => page.getByRole('textbox', { name, exact: true });
const COEFFICIENT = 'LIQUID L0 a';

async function percentDone(page: Page) {
  return Number(
    await progress(page)
      .getByRole('progressbar')
      .evaluate((bar: HTMLProgressElement) => bar.value),
  );
}

/** The pixels of a saved picture that have the dark end of the colour map, as the solid does. */
function solidPixels(bytes: Buffer) {
  const { data, channels } = decode(bytes);
  let count = 0;
  for (let at = 0; at < data.length; at += channels)
    count += Number(data[at + 1] < 70 && data[at + 2] > data[at + 1] + 40);
  return count;
}

async function story(app: App, workspace: string) {
  const savePicture = async () => (await app.saved(() => button(app.page, 'Save picture').click())).bytes;

  await button(app.page, 'Al–Mg dendrite').click();
  await type(app.page, 'Temperature', '499 °C');
  await expect(box(app.page, 'Temperature')).toHaveValue('772.15');
  // Long enough that it cannot end before a slow page gets to pause it.
  await type(app.page, 'End time', '78 µs');
  await showTab(app.page, 'Material');
  await type(app.page, COEFFICIENT, '-9100');

  await button(app.page, 'Run').click();
  const map = app.page.getByRole('img', { name: /^Map of/ });
  await expect(map).toBeVisible();
  await expect.poll(() => percentDone(app.page)).toBeGreaterThanOrEqual(1);
  const early = solidPixels(await savePicture());
  const seen = await percentDone(app.page);
  await expect.poll(() => percentDone(app.page), { timeout: 120_000 }).toBeGreaterThanOrEqual(seen + 3);
  await button(app.page, 'Pause').click();
  await expect(progress(app.page)).toContainText('Paused');
  expect(solidPixels(await savePicture())).toBeGreaterThan(early);
  const reached = await percentDone(app.page);

  const ran = await readFile(join(workspace, 'my-simulations/runs/run-1/case.json'), 'utf8');
  expect(JSON.parse(ran).parameters.temperature).toBe(772.15);
  expect(ran).toContain('-9100');

  await app.restart();
  await expect(app.page.getByRole('img', { name: /^Map of/ })).toBeVisible();
  await expect(progress(app.page)).toContainText(`Paused · ${reached} %`);
  await showTab(app.page, 'Material');
  await expect(box(app.page, COEFFICIENT)).toHaveValue('-9100');
  await showTab(app.page, 'Set-up');
  await expect(box(app.page, 'Temperature')).toHaveValue('772.15');

  await button(app.page, 'Resume').click();
  await expect.poll(() => percentDone(app.page)).toBeGreaterThan(reached);
  await button(app.page, 'Stop').click();
  await expect(progress(app.page)).toContainText('Stopped');
}

test('an Al–Mg dendrite is set up, grown, saved and found again, in a browser', ({ app, workspace }) =>
  story(app, workspace));

test('an Al–Mg dendrite is set up, grown, saved and found again, in Electron', async ({ workspace }) => {
  test.skip(!electronBinary(), "Electron's binary is not installed.");
  const app = await launchElectron(workspace);
  await story(app, workspace).finally(app.close);
});
