import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect, type Page } from '@playwright/test';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { withSettings } from '#core/project/case.ts';
import { serve } from './server.ts';

export { expect };

/** The app in a window, with the real services and compute process behind it. */
export interface App {
  page: Page;
  /** Quits and starts again on the same workspace; `page` may then be another. SIGKILL makes it a crash. */
  restart(signal?: NodeJS.Signals): Promise<void>;
  /** Does what saves a file, and gives that file. */
  saved(action: () => Promise<unknown>): Promise<{ name: string; bytes: Buffer }>;
}

/** `app` opens on an empty `workspace`, and fails its test if the page logs an error. */
export const test = base.extend<{ workspace: string; app: App }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async workspace({}, use) {
    const folder = await mkdtemp(join(tmpdir(), 'liquidus-e2e-'));
    await use(folder);
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  },
  async app({ page, workspace }, use) {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    let server = await serve(workspace);
    await page.goto(server.url);
    await use({
      page,
      async restart(signal) {
        await page.goto('about:blank');
        await server.stop(signal);
        server = await serve(workspace);
        await page.goto(server.url);
      },
      async saved(action) {
        const [download] = await Promise.all([page.waitForEvent('download'), action()]);
        return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
      },
    });
    const logged = [...errors];
    await server.stop();
    expect(logged).toEqual([]);
  },
});

export const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });

export async function showTab(page: Page, name: string) {
  await page.getByRole('tab', { name, exact: true }).click();
}

export async function type(page: Page, label: string, text: string) {
  const box = page.getByRole('textbox', { name: label, exact: true });
  await box.fill(text);
  await box.press('Enter');
}

/** Imports a preset, with settings changed by path, as a case file. */
export async function openCase(page: Page, preset: string, changes: Record<string, unknown> = {}) {
  const settings = withSettings(caseOfPreset(presetById(preset)), changes);
  await button(page, 'Gallery').click();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Import a case file…').click()]);
  await chooser.setFiles({
    name: 'case.json',
    mimeType: 'application/json',
    buffer: Buffer.from(JSON.stringify(settings)),
  });
  await expect(page.getByRole('heading', { name: 'Pre-flight' })).toBeVisible();
}

/** Changes to `bench-kks-2d` that make it run in a moment. */
export const SMALL = { 'domain.cells': [96, 96], 'time.end': 1e-6, 'output.frames': 4, 'output.samples': 20 };

export const progress = (page: Page) => page.getByRole('group', { name: 'Run progress' });

export async function runToEnd(page: Page) {
  await button(page, 'Run').click();
  await expect(page.getByRole('tab', { name: 'Results', exact: true })).toHaveAttribute('aria-selected', 'true');
  await expect(progress(page)).toContainText('Completed', { timeout: 120_000 });
}

/** No serious or critical finding of axe on the page as it is. */
export async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).options({ resultTypes: ['violations'] }).analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`))).toEqual([]);
}
