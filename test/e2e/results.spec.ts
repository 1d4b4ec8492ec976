import type { Page } from '@playwright/test';
import { decode } from 'fast-png';
import Papa from 'papaparse';
import { AWKWARD_TITLE } from '../support/stored-run.ts';
import { button, expect, expectAccessible, openCase, runToEnd, showTab, SMALL, test } from './support/app.ts';

const choose = (page: Page, name: string, label: string) =>
  page.getByRole('combobox', { name, exact: true }).selectOption({ label });
const rowsOf = ({ bytes }) => Papa.parse(bytes.toString(), { header: true, skipEmptyLines: true }).data;

/** The share of a PNG's pixels that are not grey, and so belong to a field. */
function colouredShare({ bytes }) {
  const { data, channels, width, height } = decode(bytes);
  let coloured = 0;
  for (let at = 0; at < data.length; at += channels) {
    coloured += Number(Math.max(...data.subarray(at, at + 3)) - Math.min(...data.subarray(at, at + 3)) > 40);
  }
  return coloured / (width * height);
}

test('a dendrite is viewed, probed and measured, and its tables are copied and saved', async ({ app }) => {
  const { page } = app;
  await openCase(page, 'bench-kks-2d', { ...SMALL, title: AWKWARD_TITLE });
  await runToEnd(page);
  const map = page.getByRole('img', { name: /^Map of/ });
  await expect(page.getByText('4 / 4')).toBeVisible();
  expect(colouredShare(await app.saved(() => button(page, 'Save picture').click()))).toBeGreaterThan(0.4);

  await choose(page, 'Field shown', 'Phase field');
  const { x, y, width, height } = await map.boundingBox();
  // The seed is in the corner, which mirroring puts in the middle of the picture, left of the colour bar.
  const [middleX, middleY] = [x + (width - 80) / 2, y + (height - 20) / 2];
  await page.mouse.move(middleX, middleY);
  await expect(page.getByLabel('Probe')).toContainText(/Phase field (1|0\.99\d*) at/);

  const history = rowsOf(await app.saved(() => button(page, 'Save the history as CSV').click()));
  expect(history[0].Run).toBe(AWKWARD_TITLE);

  await showTab(page, 'Measure');
  await page.mouse.move(middleX, middleY);
  await page.mouse.down();
  await page.mouse.move(middleX + 120, middleY - 120, { steps: 3 });
  await page.mouse.up();
  // The mirrored box of 768 nm fills the picture's width.
  const length = page
    .getByRole('row', { name: /^Length of the line/ })
    .getByRole('cell')
    .nth(1);
  await expect
    .poll(async () => Number(await length.innerText()))
    .toBeCloseTo((120 * Math.SQRT2 * 768) / (width - 104), -1);

  await choose(page, 'Measurement', 'Tip speed and radius');
  await expect(page.getByRole('row', { name: /^Péclet, Ivantsov/ })).toBeVisible();
  const readings = rowsOf(await app.saved(() => button(page, 'Save Tip speed and radius as CSV').click()));
  const tip = readings.find((row) => row.Quantity === 'Distance from seed');
  // The solver finds the tip on its own, by another method.
  expect(tip.Unit).toBe('nm');
  expect((tip.Value * 1e-9) / history.at(-1)['Tip position (m)']).toBeCloseTo(1, 2);
  await button(page, 'Copy Tip speed and radius').click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(`seed\t${tip.Value}\tnm`);
  await expectAccessible(page);

  await page.getByRole('slider', { name: 'Frame' }).press('Home');
  await expect(page.getByRole('row', { name: /^Radius, local (49\.9\d|50|50\.0\d) nm/ })).toBeVisible();
  await button(page, 'Play the frames').click();
  await expect(page.getByText('4 / 4')).toBeVisible();
});

test('two 3-D runs turn together, under a policy that lets the page evaluate no code', async ({ app }) => {
  const { page } = app;
  const settings = { 'domain.cells': [32, 32, 32], 'time.end': 1e-7, 'output.frames': 2, title: AWKWARD_TITLE };
  await openCase(page, 'bench-kks-3d', settings);
  await runToEnd(page);
  await expect(page.locator('[data-step="141"]')).toBeVisible();
  expect(colouredShare(await app.saved(() => button(page, 'Save picture').click()))).toBeGreaterThan(0.04);
  const response = await page.request.get(page.url());
  expect(response.headers()['content-security-policy']).toContain("script-src 'self';");

  await button(page, 'Run').click();
  // A choice made before the page has turned to the new run would be lost.
  await expect(button(page, /^Completed Run 2/)).toBeVisible();
  await page.getByRole('combobox', { name: 'Compare with' }).selectOption({ index: 1 });
  await expect(page.locator('[data-step="141"]')).toHaveCount(2);
  await expect(page.getByRole('combobox', { name: 'Compare with' })).toContainText(AWKWARD_TITLE);
  const views = page.getByRole('img', { name: /^3-D view/ });
  const second = () => views.last().evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const before = await second();
  await views.first().press('ArrowLeft');
  await expect.poll(second).not.toBe(before);

  await choose(page, 'View', 'Slice');
  await expect(page.getByRole('img', { name: /^Map of/ })).toHaveCount(2);
});
