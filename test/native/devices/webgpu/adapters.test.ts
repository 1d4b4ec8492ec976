import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { explainLoadError } from '#native/devices/webgpu/absence.ts';
import { findLauncher } from '#native/devices/mpi/launcher.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { AVAILABLE } from '../../../support/backends.ts';
import { LIQUIDUS, scratchPaths, smallDendrite, startProgram } from '../../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const SWIFTSHADER = '/usr/lib/chromium/libvk_swiftshader.so';
const launcher = await findLauncher();

const started = (command, variables) => startProgram(command, { env: { ...process.env, ...variables } }).ended;

async function backendsWith(variables) {
  const module = new URL('../../../../native/devices/choose.ts', import.meta.url);
  const script = `console.log(JSON.stringify(await (await import('${module}')).describeBackends()))`;
  return (await started([process.execPath, '--input-type=module', '-e', script], variables)).json;
}

describe.skipIf(!existsSync(SWIFTSHADER) || !AVAILABLE.native || !AVAILABLE.webgpu)(
  'two adapters with one name',
  () => {
    function twoDrivers() {
      const manifests = ['first', 'second'].map((name) => {
        const [library, manifest] = [scratch(`${name}.so`), scratch(`${name}.json`)];
        copyFileSync(SWIFTSHADER, library);
        const ICD = { library_path: library, api_version: '1.0.5' };
        writeFileSync(manifest, JSON.stringify({ file_format_version: '1.0.0', ICD }));
        return manifest;
      });
      return { VK_ICD_FILENAMES: manifests.join(':') };
    }

    test.skipIf(!launcher)('go to two ranks', async () => {
      const [folder, logs] = [scratch(), scratch()];
      mkdirSync(logs);
      await createRun(folder, smallDendrite({ 'domain.cells': [32, 16] }), { targetStep: 2 });
      // The Vulkan loader itself says on which driver each process makes its device.
      const logged = ['sh', '-c', 'exec "$@" 2>"$0/${OMPI_COMM_WORLD_RANK:-$PMI_RANK}"', logs];
      const resume = [process.execPath, LIQUIDUS, 'resume', folder, '--backend', 'webgpu', '--json'];
      const variables = { ...twoDrivers(), VK_LOADER_DEBUG: 'layer,driver' };
      const { json } = await started([...launcher.command, '-n', '2', ...logged, ...resume], variables);
      expect(json).toMatchObject({ steps: 2, backend: 'webgpu' });
      const driversOf = (rank) => readFileSync(join(logs, rank), 'utf8').match(/(?<=Using ".*with driver.*)\w+\.so/g);
      expect(['0', '1'].map(driversOf).sort()).toEqual([['first.so'], ['second.so']]);
    });

    test('count as one without a C compiler, and the user is told', async () => {
      const { adapters, backends } = await backendsWith({ ...twoDrivers(), CC: 'no-such-compiler' });
      expect(adapters).toHaveLength(1);
      expect(backends[0].detail).toMatch(/named like another GPU: SwiftShader.*C compiler/);
    });
  },
);

/** Variables under which `webgpu` resolves as the body says. */
function resolving(body) {
  const hook = scratch(`${body.length}.mjs`);
  const resolve = `(name, context, next) => { if (name !== 'webgpu') return next(name, context); ${body} }`;
  writeFileSync(hook, `import { registerHooks } from 'node:module'; registerHooks({ resolve: ${resolve} });`);
  return { NODE_OPTIONS: `--import ${pathToFileURL(hook)}` };
}

test('without the package a run goes to the CPU, and asking for the GPU gives the cause', async () => {
  const absent = resolving("return next('no-such-package', context);");
  const folder = scratch();
  await createRun(folder, smallDendrite(), { targetStep: 2 });
  const resume = (...options) => started([process.execPath, LIQUIDUS, 'resume', folder, ...options], absent);
  expect((await resume('--threads', '1')).code).toBe(0);
  expect(await resume('--backend', 'webgpu', '--steps', '4')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/"webgpu" is not installed.*--include=optional/),
  });
});

test('a driver that crashes is not taken for the lack of a GPU', async () => {
  const { backends } = await backendsWith(resolving('process.exit(77);'));
  expect(backends[0]).toMatchObject({ available: false, detail: expect.stringContaining('crashed (code 77)') });
});

test.skipIf(process.platform !== 'linux' || !AVAILABLE.webgpu)('nor is a Vulkan loader that is missing', async () => {
  const folder = scratch();
  mkdirSync(folder);
  writeFileSync(join(folder, 'libvulkan.so.1'), '');
  expect((await backendsWith({ LD_LIBRARY_PATH: folder })).backends[0].detail).toContain('libvulkan1');
});

// Stand-ins for other systems, in the words of their loaders.
test.each([
  ['linux', "/lib64/libc.so.6: version `GLIBC_2.34' not found (required by /x/dawn.node)", /glibc 2.34.*newer system/],
  ['linux', "/lib64/libstdc++.so.6: version `GLIBCXX_3.4.30' not found (required by /x/dawn.node)", /GCC 12.*module/],
  ['darwin', 'dlopen(/x/dawn.node, 0x0001): Symbol not found: _OBJC_CLASS_$_MTLLogStateDescriptor', /Update macOS/],
  ['win32', 'Das angegebene Modul wurde nicht gefunden.\r\n\\\\?\\C:\\x\\dawn.node', /Redistributable for x64/],
  ['linux', '/x/dawn.node: file too short', /file too short.*Install Liquidus again/],
])('on %s, "%s" gets its cause and remedy', (platform, message, expected) => {
  const { cause, remedy } = explainLoadError({ code: 'ERR_DLOPEN_FAILED', message }, { platform, arch: 'x64' });
  expect(`${cause} ${remedy}`).toMatch(expected);
});
