import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { readCheckpoint } from '#native/files/storage/checkpoint.ts';
import { readRecord } from '#native/files/storage/record.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { electronBinary, runElectron, startObstacle } from '../../build/electron.ts';
import { LIQUIDUS, scratchPaths, smallDendrite, startProgram } from '../support/runs.ts';

const scratch = scratchPaths(afterAll);
const isWindows = process.platform === 'win32';

const OLD_NODE = `Object.defineProperty(process.versions, 'node', { value: '20.0.0' });`;
/** Once the child has started, the launcher is on Windows, where every signal that it sends is a kill. */
const WINDOWS = `
  import { ChildProcess } from 'node:child_process';
  const { spawn, kill } = ChildProcess.prototype;
  ChildProcess.prototype.spawn = function (options) {
    spawn.call(this, options);
    Object.defineProperty(process, 'platform', { value: 'win32' });
    this.kill = () => kill.call(this, 'SIGKILL');
  };`;

describe.skipIf(isWindows)('under an older Node, a run ends with a checkpoint and unlocks', () => {
  test.for([
    ['when the launcher is killed', OLD_NODE, (pid) => process.kill(pid, 'SIGKILL')],
    ['on Ctrl-C in a Windows console', OLD_NODE + WINDOWS, (pid) => process.kill(-pid, 'SIGINT')],
  ])('%s', async ([, preload, interrupt]) => {
    const folder = scratch();
    await createRun(folder, smallDendrite({ 'time.end': 0.1 }), { targetStep: 1e7 });
    const node = [process.execPath, '--import', `data:text/javascript,${encodeURIComponent(preload)}`];
    const resume = ['resume', folder, '--threads', '1', '--max-seconds', '60'];
    const { child, ended } = startProgram([...node, LIQUIDUS, ...resume], { detached: true });
    await vi.waitUntil(async () => (await readRecord(folder)).status === 'running', { timeout: 60_000 });
    interrupt(child.pid);
    await ended;
    const { status, step } = await readRecord(folder);
    expect([status, (await readCheckpoint(folder))?.step]).toEqual(['stopped', step]);
    expect(existsSync(join(folder, '.lock'))).toBe(false);
  });
});

const hasElectron = existsSync(new URL('../../node_modules/electron/path.txt', import.meta.url));

test.skipIf(hasElectron)("Electron's download goes through a proxy, and a failure keeps its reason", async () => {
  async function listen() {
    const server = createServer((_, response) => response.writeHead(404).end()).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => server.close());
    return [server, `http://127.0.0.1:${server.address().port}/`];
  }
  const [[, mirror], [proxy, proxyAddress]] = [await listen(), await listen()];
  proxy.on('connect', (_, socket) => socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n'));
  const env = { ELECTRON_MIRROR: mirror, electron_config_cache: scratch() };
  expect((await electronBinary(env)).cause).toMatch(/could not be downloaded.*404/);
  for (const name of ['HTTP_PROXY', 'npm_config_https_proxy']) {
    expect((await electronBinary({ ...env, [name]: proxyAddress })).cause).toMatch(/Proxy response \(407\)/);
  }
});

test.skipIf(isWindows)('an Electron that cannot start is explained, and its sandbox stays on', async () => {
  const binary = scratch('electron');
  const script = '#!/bin/sh\necho "error while loading shared libraries: libnss3.so: cannot open" >&2\nexit 127';
  await writeFile(binary, script, { mode: 0o755 });
  expect((await runElectron(binary)).cause).toBe('Electron needs the library libnss3.so.');

  const words = 'FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found, but is not configured';
  const [strict, other] = [true, false].map((hasAppArmor) => startObstacle(binary, words, hasAppArmor));
  expect([strict.cause, other.cause]).toEqual([
    expect.stringMatching(/^AppArmor/),
    expect.stringMatching(/namespaces/),
  ]);
  expect(strict.remedy).toContain(`"${binary}" flags=(unconfined) {\n    userns,`);
  expect(strict.remedy + other.remedy).not.toMatch(/no-sandbox|sysctl/);
});
