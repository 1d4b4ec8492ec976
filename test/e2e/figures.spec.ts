import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import { pngOf } from '#native/files/figure/bitmaps.ts';
import { hasProgram, output } from '../support/programs.ts';
import { AWKWARD_TITLE } from '../support/stored-run.ts';
import { button, expect, expectAccessible, openCase, runToEnd, showTab, SMALL, test, type } from './support/app.ts';

const CASE = { ...SMALL, title: AWKWARD_TITLE, 'time.end': 8e-7, 'time.step': 1e-9 };

async function choose(page: Page, menu: string, item: string | RegExp) {
  await button(page, menu).click();
  await page.getByRole('menuitem', { name: item }).click();
}

const select = (page: Page, name: string) => page.getByRole('combobox', { name, exact: true });
const panels = (page: Page) => page.getByRole('button', { name: /^Panel \d/ });

test('a figure of several panels is exported, kept, and redrawn from a newer run', async ({ app }) => {
  const { page } = app;
  const svg = async () => (await app.saved(() => choose(page, 'Export', /^SVG/))).bytes.toString();
  await openCase(page, 'bench-kks-2d', CASE);
  await runToEnd(page);
  await showTab(page, 'Figures');
  await button(page, 'New figure').click();
  await expect(panels(page)).toHaveCount(2);
  await page.getByRole('checkbox', { name: 'Interface' }).check();
  await type(page, 'Title', '{run}, \\phi');
  await choose(page, 'Add panel', 'Profile');
  await choose(page, 'Add panel', 'Gibbs energies');
  await expect(panels(page)).toHaveCount(4);
  await button(page, 'Remove panel').click();
  await expect(panels(page)).toHaveCount(3);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(panels(page)).toHaveCount(4);
  await select(page, 'Journal').selectOption('nature-2');
  await expect(page.getByText(/^183 × \d+ mm$/)).toBeVisible();
  await expect(select(page, 'Run').first()).toContainText(AWKWARD_TITLE);
  await expectAccessible(page);

  const first = await svg();
  for (const part of ['width="183mm"', '&lt;b&gt;&amp;&quot;=1+1, φ', '>(d)<', '= 800 ns', 'Tangent, 770 K'])
    expect(first).toContain(part);
  expect((await app.saved(() => choose(page, 'Export', /^PDF/))).bytes.toString('latin1', 0, 5)).toBe('%PDF-');

  await app.restart();
  await showTab(page, 'Set-up');
  await type(page, 'End time', '0.4 µs');
  await runToEnd(page);
  await showTab(page, 'Figures');
  await expect(panels(page)).toHaveCount(4);
  await button(page, 'Redraw from the newest run').click();
  expect(await svg()).toContain('= 400 ns');

  await button(page, 'Actions for Run 2').click();
  await page.getByRole('menuitem', { name: 'Delete…' }).click();
  await expect(page.getByRole('dialog')).toContainText(/The figure “.+” cannot be drawn then/);
});

test('a run gives data, methods, movies and the start of the next', async ({ app, workspace }) => {
  const { page } = app;
  await openCase(page, 'bench-kks-2d', CASE);
  await runToEnd(page);

  await choose(page, 'Export', 'Export data…');
  await select(page, 'Format').selectOption('npz');
  const arrays = unzipSync((await app.saved(() => button(page, 'Save data').click())).bytes);
  expect(Buffer.from(arrays['phi.npy']).toString('latin1', 0, 128)).toContain('(96, 96,)');
  await choose(page, 'Export', 'Export data…');
  await select(page, 'Format').selectOption('series');
  expect((await app.saved(() => button(page, 'Save data').click())).bytes.toString()).toContain(',"<b>&""=1+1"\n');

  await choose(page, 'Export', 'Copy methods…');
  await button(page, 'Copy methods').click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/96 × 96 cells[^]*@article\{Tennyson2015/);
  await button(page, 'Close').click();

  await test.step('ffprobe accepts the movies', async (step) => {
    step.skip(!hasProgram('ffprobe'), 'ffprobe is absent');
    for (const format of ['mp4', 'webm']) {
      await choose(page, 'Export', 'Export movie…');
      await select(page, 'Format').selectOption(format);
      await select(page, 'Longer side').selectOption('720');
      const { name, bytes } = await app.saved(() => button(page, 'Save movie').click());
      await writeFile(join(workspace, name), bytes);
      const probed = JSON.parse(
        output('ffprobe', '-count_frames', '-show_streams', '-show_format', '-of', 'json', join(workspace, name)),
      );
      expect(probed.format.format_name).toContain(format);
      expect(probed.streams).toMatchObject([{ width: 720, nb_read_frames: '5' }]);
      expect(Number(probed.format.duration)).toBeCloseTo(0.5, 2);
    }
  });

  await showTab(page, 'Set-up');
  await button(page, 'Initial state').click();
  await button(page, 'Earlier run…').click();
  await button(page, 'Use this frame').click();
  await expect(page.getByRole('group', { name: 'Initial composition' })).toContainText(
    `${AWKWARD_TITLE}” at t = 800 ns`,
  );
  await button(page, 'Start composition as the model says').click();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'File…').click()]);
  const quarter = pngOf({ width: 32, height: 32, rgb: new Uint8Array(3 * 32 * 32).fill(255, 0, 3 * 32 * 8) }, 72);
  await chooser.setFiles({ name: 'quarter.png', mimeType: 'image/png', buffer: Buffer.from(quarter) });
  await expect(page.getByRole('group', { name: 'Initial phi' })).toContainText('quarter.png · 32 × 32');
  await expect(page.getByRole('group', { name: 'Initial phi' })).toContainText('25 % is solid');
  await page.getByRole('checkbox', { name: /^Invert/ }).check();
  await expect(page.getByRole('group', { name: 'Initial phi' })).toContainText('75 % is solid');
  await expectAccessible(page);
  await runToEnd(page);
  await choose(page, 'Export', 'Export data…');
  await select(page, 'Format').selectOption('series');
  const [headings, start] = (await app.saved(() => button(page, 'Save data').click())).bytes.toString().split('\n');
  expect(Number(start.split(',')[headings.split(',').indexOf('solidFraction')])).toBeCloseTo(0.75, 4);
});
