import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { startShell } from '#electron/main/shell.ts';
import { bridgeOver } from '#electron/preload/bridge.ts';
import { createServices } from '#electron/services/index.ts';
import { readRecord } from '#native/files/storage/record.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { goesAhead, StandIn } from '../../support/electron.ts';
import { scratchPaths, smallDendrite } from '../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

async function launch({ system = 'linux', args = [], isFirstInstance = true, button = 0 } = {}) {
  const electron = Object.assign(new StandIn(system), { isFirstInstance, answers: { button, path: '' } });
  const [services, page] = [createServices({ workspace: scratch(), confined: false }), scratch()];
  onTestFinished(services.close);
  await mkdir(page);
  await writeFile(join(page, 'index.html'), 'the page');
  await startShell(electron.platform, services, { page, preload: 'preload.cjs', args: ['liquidus', ...args] });
  const [window] = electron.windows;
  const bridge = bridgeOver(electron.ipcOf(window?.address));
  const events = [];
  bridge.subscribe((event) => events.push(event));
  const menuItem = (label) => electron.menu.flatMap(({ submenu = [] }) => submenu).find((item) => item.label === label);
  return { electron, window, bridge, events, menuItem };
}

test('the window is sandboxed, and shows our page and nothing else', async () => {
  const { electron, window } = await launch();
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  const page = await electron.serve(new Request(window.address));
  expect(await page.text()).toBe('the page');
  expect(page.headers.get('content-security-policy')).toContain("script-src 'self';");
  expect((await electron.serve(new Request(`${window.address}..%2f..%2fa.json`))).status).toBe(404);

  expect(goesAhead(window.contentEvents, 'will-navigate', { url: 'file:///a.html' })).toBe(false);
  for (const url of ['https://paper.invalid/1', 'file:///a.sh'])
    expect(window.openHandler({ url }).action).toBe('deny');
  expect(electron.openedOutside).toEqual(['https://paper.invalid/1']);
  expect(['media', 'clipboard-sanitized-write'].map((name) => electron.checkPermission(null, name))).toEqual([
    false,
    true,
  ]);
  const stranger = bridgeOver(electron.ipcOf('https://other.invalid/'));
  await expect(stranger.call('projects.list', null)).rejects.toThrow(/Only the page/);
});

test('menus and dialogs reach the page, and the recent projects follow it', async () => {
  const { electron, bridge, events, menuItem } = await launch();
  menuItem('Run').click();
  await until(() => events.length > 0);
  expect(events).toEqual([{ type: 'menu', command: 'run' }]);

  expect(await bridge.saveFile('a.png', Uint8Array.of(1))).toBe(false);
  electron.answers.path = scratch('picture.png');
  expect(await bridge.saveFile('a.png', Uint8Array.of(1, 2))).toBe(true);
  expect([...(await readFile(electron.answers.path))]).toEqual([1, 2]);

  electron.answers.path = scratch('');
  expect(await bridge.chooseProject()).toBeUndefined();
  expect(electron.messages.at(-1).message).toMatch(/neither a project nor a run/);
  await createRun((electron.answers.path = scratch()), smallDendrite({ title: 'R&D' }), { targetStep: 1 });
  const project = await bridge.chooseProject();
  expect((await bridge.call('projects.open', { project })).value.runs).toHaveLength(1);
  const recent = await until(() => menuItem('Open Recent').submenu[0]);
  recent.click();
  expect([recent.label, events.at(-1)]).toEqual(['R&&D', { type: 'open-project', project }]);
});

test('the window is shown once, whether or not it ever says that it is ready', async () => {
  const [ready, silent] = [await launch(), await launch()];
  ready.window.events.emit('ready-to-show');
  expect(ready.window.showCount).toBe(1);
  await until(() => silent.window.showCount > 0);
  silent.window.events.emit('ready-to-show');
  expect([ready.window.showCount, silent.window.showCount]).toEqual([1, 1]);
});

test('the app does not run without its sandbox unless the user agrees', async () => {
  const [refused, agreed] = [
    await launch({ args: ['--no-sandbox'], button: 1 }),
    await launch({ args: ['--no-sandbox'] }),
  ];
  expect(refused.electron.messages[0].message).toMatch(/without its sandbox/);
  expect([refused.window, agreed.electron.windows.length]).toEqual([undefined, 1]);
  await until(() => refused.electron.hasQuit);
});

test('the menu does nothing behind a native dialog', async () => {
  const { bridge, events, menuItem } = await launch();
  const saving = bridge.saveFile('a.png', Uint8Array.of(1));
  menuItem('Run').click();
  await saving;
  menuItem('Stop').click();
  await until(() => events.length > 0);
  expect(events).toEqual([{ type: 'menu', command: 'stop' }]);
});

test('a second start quits, and the first window comes forward with its files', async () => {
  const [file, settings] = [scratch('é 1.liquidus'), smallDendrite({ title: 'Sent' })];
  await writeFile(file, JSON.stringify(settings));
  const args = ['--flag', scratch('absent.liquidus'), pathToFileURL(file).href];
  const second = await launch({ isFirstInstance: false, args });
  expect([second.electron.hasQuit, second.window]).toEqual([true, undefined]);

  await createRun(scratch('returned'), smallDendrite(), { targetStep: 1 });
  const { electron, window, events } = await launch({ args: [scratch('returned/run.json')] });
  electron.appEvents.emit('second-instance', {}, [], '', second.electron.handedOver);
  await until(() => events.length === 2);
  expect([events[0].type, events[1], window.focusCount]).toEqual([
    'open-project',
    { type: 'open-case', case: settings },
    1,
  ]);
  expect(electron.messages.map(({ message }) => message)).toEqual(['There is no such file or folder.']);
});

test('closing during a run asks first, and pauses it before the app goes', async () => {
  const { electron, window, bridge, events } = await launch();
  const { id: project, folder } = (await bridge.call('projects.create', { title: 'A' })).value;
  const caseId = (await bridge.call('cases.add', { project, case: smallDendrite({ 'time.end': 0.1 }) })).value;
  const run = (await bridge.call('runs.start', { project, caseId, device: { threads: 1 } })).value;
  const preview = await until(() => events.find(({ type }) => type === 'preview'));
  expect([preview.frame.fields.phi.length, electron.keepsAwake]).toEqual([70 * 52, true]);

  electron.answers.button = 1;
  expect(goesAhead(window.events, 'close')).toBe(false);
  await until(async () => (await readRecord(join(folder, 'runs', run))).status === 'running');
  expect([electron.messages[0].buttons[1], electron.hasQuit]).toEqual(['Keep Running', false]);

  electron.answers.button = 0;
  electron.platform.app.quit();
  await until(() => electron.hasQuit);
  expect([(await readRecord(join(folder, 'runs', run))).status, electron.keepsAwake]).toEqual(['paused', false]);
});

test('a page with unsaved edits closes only if the user gives them up', async () => {
  const { electron, window } = await launch();
  const stays = (button) => (
    (electron.answers.button = button),
    goesAhead(window.contentEvents, 'will-prevent-unload')
  );
  expect([stays(1), stays(0)]).toEqual([true, false]);
});

test('on macOS the app outlives its window, opens files from the Finder, and quits at once when idle', async () => {
  const { electron, window, events } = await launch({ system: 'darwin' });
  expect(goesAhead(window.events, 'close')).toBe(true);
  window.events.emit('closed');
  for (const name of ['window-all-closed', 'activate']) electron.appEvents.emit(name);
  expect([electron.hasQuit, electron.windows.length, electron.menu[0].role]).toEqual([false, 2, 'appMenu']);

  await writeFile(scratch('finder.liquidus'), JSON.stringify(smallDendrite()));
  expect(goesAhead(electron.appEvents, 'open-file', {}, scratch('finder.liquidus'))).toBe(false);
  expect((await until(() => events[0])).type).toBe('open-case');
  electron.platform.app.quit();
  await until(() => electron.hasQuit);
  expect(electron.messages).toEqual([]);
});
