import type { WebSocketRoute } from '@playwright/test';
import type { ServiceEvent } from '#core/api/api.ts';
import { encodeMessage } from '#core/api/wire.ts';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { button, expect, openCase, SMALL, test } from './support/app.ts';

test('neither the keys nor the menu act behind a dialog', async ({ app: { page } }) => {
  // The shell's menu reaches the page as events on the bridge.
  let socket: WebSocketRoute;
  await page.routeWebSocket(/bridge/, (route) => void (socket = route).connectToServer());
  await page.reload();
  const send = (event: ServiceEvent) => socket.send(Buffer.from(encodeMessage({ event })));
  await openCase(page, 'bench-kks-2d', SMALL);
  const [html, dialog] = [page.locator('html'), page.getByRole('dialog')];

  await button(page, 'Export for a cluster…').click();
  for (const command of ['toggle-theme', 'run', 'start-page'] as const) send({ type: 'menu', command });
  const box = dialog.getByRole('textbox').first();
  const before = await box.inputValue();
  await box.pressSequentially('7');
  for (const keys of ['Control+Enter', 'Control+Shift+H', 'F1']) await page.keyboard.press(keys);
  await expect(box).not.toHaveValue(before);
  send({ type: 'menu', command: 'undo' });
  await expect(box).toHaveValue(before);
  await page.keyboard.press('Escape');
  await expect(html).toHaveAttribute('data-theme', 'light');
  await expect(page.getByRole('heading', { name: 'Pre-flight' })).toBeVisible();
  await expect(page.getByRole('group', { name: 'Run progress' })).toBeHidden();

  send({ type: 'menu', command: 'toggle-theme' });
  await expect(html).toHaveAttribute('data-theme', 'dark');
  await button(page, /^Device/).click();
  await expect(dialog).toBeVisible();
  send({ type: 'open-case', case: caseOfPreset(presetById('pfhub-1a')) });
  await expect(dialog).toBeHidden();
});
