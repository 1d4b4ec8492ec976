import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inside, readWhole } from '#native/files/storage/files.ts';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
  '.woff': 'font/woff',
  '.ttf': 'font/ttf',
};

const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' blob: data:",
  "media-src 'self' blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** regl generates code, so it runs in a worker, and that worker alone may evaluate text. It can reach nothing. */
const REGL_WORKER = /^\/assets\/regl-worker-[\w-]+\.js$/;
const REGL_POLICY = "default-src 'none'; script-src 'self' 'unsafe-eval'";

/** Where the built renderer lies, seen from the sources or from the bundle. */
export function pageFolder(): string {
  return fileURLToPath(
    new URL(import.meta.url.endsWith('.ts') ? '../../dist/renderer' : './renderer', import.meta.url),
  );
}

/** For a file by the path of its address. The same for the shell and for `serve`. */
export function pageHeaders(pathname = '/'): Record<string, string> {
  return {
    'Content-Security-Policy': REGL_WORKER.test(pathname) ? REGL_POLICY : CONTENT_POLICY,
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Cache-Control': 'no-store',
  };
}

/** A file of the renderer by the path of its address. Undefined for anything else. */
export async function readPageFile(
  folder: string,
  pathname: string,
): Promise<{ bytes: Uint8Array; type: string } | undefined> {
  try {
    const path = await inside(folder, pathname === '/' ? 'index.html' : decodeURIComponent(pathname));
    const type = TYPES[extname(path)];
    return type ? { bytes: await readWhole(path), type } : undefined;
  } catch {
    return undefined;
  }
}
