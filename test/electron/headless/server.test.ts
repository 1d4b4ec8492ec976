import { once } from 'node:events';
import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { get } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import WebSocket from 'ws';
import { decodeMessage, encodeMessage } from '#core/api/wire.ts';
import { startServer } from '#electron/headless/server.ts';
import { createServices } from '#electron/services/index.ts';
import { scratchPaths, smallDendrite } from '../../support/runs.ts';

const scratch = scratchPaths(afterAll);
let server, services, port, query;

beforeAll(async () => {
  await mkdir(scratch('page/assets'), { recursive: true });
  for (const name of ['page/index.html', 'page/assets/regl-worker-a1.js', 'secret.json'])
    await writeFile(scratch(name), name);
  await symlink(scratch('secret.json'), scratch('page/link.json'));
  services = createServices({ workspace: scratch('workspace'), confined: true });
  server = await startServer(services, scratch('page'), 0);
  ({ port, search: query } = new URL(server.url));
});
afterAll(() => server.close().then(services.close));

/** Always to our own server: the foreign names appear in headers only. */
async function fetchPath(path, headers = {}) {
  const [response] = await once(get({ host: '127.0.0.1', port, path, headers }), 'response');
  return response.resume();
}

async function connect(search, headers = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/bridge${search}`, { headers });
  await once(socket, 'open');
  return socket;
}

test('the page needs the token, and comes with a strict policy', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
  for (const path of ['/', '/?token=', '/?token=wrong']) expect((await fetchPath(path)).statusCode).toBe(401);
  const { statusCode, headers } = await fetchPath(`/${query}`);
  expect(statusCode).toBe(200);
  expect(headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';");

  const cookie = headers['set-cookie'][0].split(';')[0];
  const worker = await fetchPath('/assets/regl-worker-a1.js', { cookie });
  expect(worker.headers['content-security-policy']).toBe("default-src 'none'; script-src 'self' 'unsafe-eval'");
  await expect(connect('', { cookie })).rejects.toThrow(/401/);
});

test.each([
  { Host: 'rebound.invalid' },
  { Host: 'localhost.invalid:80' },
  { Origin: 'http://other.invalid' },
  { Origin: 'null' },
  { Origin: 'http://127.0.0.1:1' },
])('%j is refused even with the token', async (headers) => {
  expect((await fetchPath(`/${query}`, headers)).statusCode).toBe(403);
  await expect(connect(query, headers)).rejects.toThrow(/403/);
});

test.each(['/../secret.json', '/..%2fsecret.json', '/%2e%2e/secret.json', '/link.json', '/%00.js', '/%zz'])(
  '%s is no file of the page',
  async (path) => expect((await fetchPath(path + query)).statusCode).toBe(404),
);

test('the socket answers calls, also through a tunnel, and outlives a damaged message', async () => {
  const broken = await connect(query);
  broken.send('nonsense');
  expect((await once(broken, 'close'))[0]).toBe(1007);

  const socket = await connect(query, { Host: 'localhost:9000', Origin: 'http://localhost:9000' });
  socket.send(encodeMessage({ id: 5, method: 'projects.list', input: null }));
  expect(decodeMessage((await once(socket, 'message'))[0])).toEqual({ id: 5, reply: { ok: true, value: [] } });
});

test("a second tab cannot save its old copy of a case over the first one's edit", async () => {
  const [first, second] = [await connect(query), await connect(query)];
  async function call(socket, method, input) {
    socket.send(encodeMessage({ id: 0, method, input }));
    return decodeMessage((await once(socket, 'message'))[0]).reply;
  }
  const project = (await call(first, 'projects.create', { title: 'Shared' })).value.id;
  const id = (await call(first, 'cases.add', { project, case: smallDendrite() })).value;
  const save = (socket, title) => call(socket, 'cases.save', { project, id, case: smallDendrite({ title }) });
  await save(first, 'Edited');
  expect((await save(second, 'Old')).problem.cause).toMatch(/another tab/);
  expect((await call(second, 'projects.open', { project })).value.cases[0].case.title).toBe('Edited');
  expect((await save(second, 'Reloaded')).ok).toBe(true);
});
