import { join } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defineConfig, normalizePath, type Plugin } from 'vite';

const CORE = normalizePath(join(import.meta.dirname, '../core/'));

/** What `core` imports on demand, its schemes and validation cases, runs in the compute process alone. */
const withoutSolvers = (): Plugin => ({
  name: 'without-solvers',
  enforce: 'pre',
  resolveId: (_, importer, { kind }) =>
    kind === 'dynamic-import' && importer?.startsWith(CORE) ? { id: 'compute-only', external: true } : undefined,
});

export default defineConfig({
  root: import.meta.dirname,
  base: './',
  plugins: [withoutSolvers(), vue({ features: { optionsAPI: false } })],
  worker: { format: 'es', plugins: () => [withoutSolvers()] },
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    license: { fileName: 'licences.md' },
    target: 'es2024',
    // The content security policy allows files only, not data: addresses.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 4000,
  },
});
