import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { writeTdb } from '#core/physics/calphad/tdb/write.ts';
import { button, expect, expectAccessible, openCase, progress, showTab, test, type } from './support/app.ts';

const LEAD_TIN = writeTdb(ALLOYS.find(({ id }) => id === 'pb-sn').material().database, 'Lead and tin');
const BROKEN_PHASE = 'PHASE ODD % 1 1 !\nCONST ODD :PB,SN: !\nPARAMETER G(ODD,PB;0) 298.15 +NOWHERE; 6000 N !\n';

const box = (page: Page, name: string) => page.getByRole('textbox', { name, exact: true });
const fact = (page: Page, name: string) => page.locator(`dt:text-is("${name}") + dd`);
const reactions = (page: Page) => page.getByRole('group', { name: 'Invariant reactions' });

async function importTdb(page: Page, name: string, buffer: Buffer) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Import TDB…').click()]);
  await chooser.setFiles({ name, mimeType: 'text/plain', buffer });
}

test('from a TDB file to a running simulation, by clicks alone', async ({ app }) => {
  const { page } = app;
  await button(page, 'Al–Mg dendrite').click();
  await showTab(page, 'Material');
  await importTdb(page, 'solder.tdb', Buffer.from(`\ufeff${LEAD_TIN}${BROKEN_PHASE}`, 'utf16le'));
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText(/line \d+, G\(ODD,PB;0\): The function NOWHERE is not defined/);
  await expectAccessible(page);
  await button(page, 'Use this alloy').click();
  await expect(reactions(page)).toContainText(/454\.57\s*eutectic/);

  // The axes run from 0 to 100 at% and from 300 to 650 K.
  const axes = await page.getByRole('img', { name: 'Phase diagram of Pb–Sn' }).locator('.area').boundingBox();
  const point = [axes.x + 0.17 * axes.width, axes.y + ((650 - 548) / 350) * axes.height] as const;
  await page.mouse.move(...point);
  await expect(page.getByLabel('Under the cursor')).toContainText(/FCC_A1 1[23]\.\d+ \+ LIQUID 2[567]\.\d+/);
  await page.mouse.click(...point);
  await expect(box(page, 'Temperature')).toHaveValue(/^54[6-9]/);
  await expect(box(page, 'Sn in the melt')).toHaveValue(/^1[67]/);
  await expectAccessible(page);

  await button(page, 'Run').click();
  await expect(progress(page)).toContainText('Pb–Sn dendrite');
  await expect
    .poll(() => page.getByRole('progressbar', { name: 'Progress' }).getAttribute('value').then(Number))
    .toBeGreaterThan(0);
  await button(page, 'Stop').click();
});

test('terms are typed, pasted, undone and exported, in any units', async ({ app }) => {
  const { page } = app;
  await openCase(page, 'al-mg-dendrite');
  await showTab(page, 'Material');
  await expect(fact(page, 'Tie line')).toHaveText('11.99 – 29.81 at%');
  await expect(reactions(page)).toContainText('725.1');

  await box(page, 'LIQUID L0 a').fill('−9500,5');
  await expect(fact(page, 'Tie line')).not.toHaveText('11.99 – 29.81 at%');
  await expect(reactions(page)).not.toContainText('725.1');
  await type(page, 'LIQUID L0 a', '9,019');
  await expect(page.getByRole('alert')).toContainText('could mean 9.019 or 9019');
  await box(page, 'LIQUID L0 a').press('Escape');

  await button(page, 'Paste or open a table…').click();
  await box(page, 'Table').fill('liquid\t0\t−9019 + 4,794T\n\t1\t1093 − 1,412T\n\t2\t494,0');
  await page.getByRole('combobox', { name: "The source's odd terms multiply" }).selectOption('reversed');
  await button(page, 'Use these terms').click();
  await expect(fact(page, 'Tie line')).toHaveText('11.99 – 29.81 at%');

  await button(page, 'Add L3 to LIQUID').click();
  await type(page, 'LIQUID L3 c', '0.25');
  await button(page, 'Export').click();
  const { bytes } = await app.saved(() => page.getByRole('menuitem', { name: 'Database (TDB)' }).click());
  expect(bytes.toString()).toContain('G(LIQUID,AL,MG;3) 298.15 +0.25*T*LN(T);');
  await button(page, 'Remove L3 of LIQUID').click();

  await showTab(page, 'wt%');
  await showTab(page, '°C');
  await expect(box(page, 'Temperature')).toHaveValue('496.85');
  await expect(box(page, 'Mg in the melt')).toHaveValue(/^16\.50/);

  await page.getByRole('combobox', { name: 'Alloy', exact: true }).selectOption('cu-ni');
  await expect(fact(page, 'Partition k')).toHaveText(/^1\.\d/);
  await importTdb(page, 'notes.txt', Buffer.from('Nothing of use'));
  await expect(page.getByRole('alert')).toContainText('not a TDB file');
  await button(page, 'Undo').click();
  await expect(box(page, 'Mg in the melt')).toBeVisible();
});

test('doubts about a database, a table and a case file are shown', async ({ app }) => {
  const { page } = app;
  const fixture = (name: string) => readFileSync(join(import.meta.dirname, '../fixtures', name));
  const settings = JSON.stringify(caseOfPreset(presetById('al-mg-dendrite')), undefined, 2);
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Import a case file…').click()]);
  const buffer = Buffer.from(settings.replace('{', '{ "title": "First", // mine'));
  await chooser.setFiles({ name: 'own.json', mimeType: 'application/json', buffer });
  await expect(page.getByText(/own.json: title: It is given twice, on lines 1 and \d/)).toBeVisible();

  await showTab(page, 'Material');
  const dialog = page.getByRole('dialog');
  await button(page, 'Paste or open a table…').click();
  await box(page, 'Table').fill(fixture('tables/table-kj-in-title.csv').toString());
  await expect(dialog).toContainText(/Values in kJ\/mol are multiplied by 1000.*-12000\+8.566\*T/);
  await button(page, 'Cancel').click();

  await importTdb(page, 'own.tdb', Buffer.concat([fixture('databases/comma-after-limit.tdb'), Buffer.alloc(3)]));
  await expect(dialog.getByRole('row', { name: /FCC_A1/ })).toContainText(
    'Line 11: "300,7000" is read as the lower limit',
  );
  await showTab(page, 'Defects in the file (2)');
  await expect(dialog).toContainText(/Line 14.*NUL bytes/);
});
