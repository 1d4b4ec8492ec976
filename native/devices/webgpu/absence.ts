import type { Problem } from '#core/errors.ts';

/** Why there is no adapter, and what to do about it. */
export type Absence = Pick<Problem, 'cause' | 'remedy'>;

export interface LoadError {
  code?: string;
  message: string;
}

const CANNOT_LOAD = 'The GPU library cannot be loaded';
const OR_CPU = 'or choose a CPU back end.';

/**
 * The needs are those of `dawn.node` in webgpu 0.6: the versions of its symbols on Linux, the libraries that it
 * imports on Windows, and the system that it is marked for on macOS.
 */
export function explainLoadError(
  { code, message }: LoadError,
  { platform, arch }: { platform: string; arch: string } = process,
): Absence {
  const said = message.trim().split('\n')[0].slice(0, 300);
  if (code === 'ERR_MODULE_NOT_FOUND') {
    const remedy = `Install Liquidus again with its optional packages (npm install --include=optional), ${OR_CPU}`;
    return { cause: 'The optional package "webgpu" is not installed.', remedy };
  }
  if (code === 'MODULE_NOT_FOUND') {
    const cause = `The package "webgpu" has no library for ${platform} on ${arch}.`;
    const remedy = 'On Linux, macOS or Windows with x64 or arm64, install Liquidus again. Else choose a CPU back end.';
    return { cause, remedy };
  }
  if (/GLIBC_[\d.]+' not found|ld-linux.*No such file|Error relocating/.test(message)) {
    const remedy = `Use a newer system or a container of one, such as Ubuntu 22.04 or Debian 12, ${OR_CPU}`;
    return { cause: `${CANNOT_LOAD}: it needs glibc 2.34 or later, which this system lacks.`, remedy };
  }
  if (/(GLIBCXX|CXXABI)_[\d.]+' not found|libstdc\+\+.*No such file/.test(message)) {
    const remedy = `Put a newer libstdc++ on LD_LIBRARY_PATH (on a cluster, load a GCC module), ${OR_CPU}`;
    return { cause: `${CANNOT_LOAD}: it needs the libstdc++ of GCC 12 or later (GLIBCXX_3.4.30).`, remedy };
  }
  if (platform === 'darwin' && /Symbol not found|newer than running OS|Library not loaded/.test(message)) {
    const cause = `${CANNOT_LOAD}: this macOS is too old for it. It needs macOS 15 at least, and is built for 26.`;
    return { cause, remedy: `Update macOS, ${OR_CPU}` };
  }
  // Windows words this error in the user's language, and never names the library that is missing.
  if (platform === 'win32' && code === 'ERR_DLOPEN_FAILED') {
    const cause = `${CANNOT_LOAD}, most likely because Microsoft's C++ runtime is missing or old. Windows says: ${said}`;
    return { cause, remedy: `Install the latest Microsoft Visual C++ Redistributable for ${arch}, ${OR_CPU}` };
  }
  return { cause: `${CANNOT_LOAD}: ${said}`, remedy: `Install Liquidus again, ${OR_CPU}` };
}

/** Dawn loaded, and found nothing. `complaints` is what it printed. */
export function explainEmptyList(complaints: string): Absence {
  if (complaints.includes("Couldn't load Vulkan")) {
    const remedy = `Install it (libvulkan1 or vulkan-loader) and the GPU's Vulkan driver, ${OR_CPU}`;
    return { cause: 'No GPU can be reached, because the Vulkan loader is missing.', remedy };
  }
  return { cause: 'No GPU was found.', remedy: `Install or update the graphics driver, ${OR_CPU}` };
}

export function explainBreakdown({
  killed,
  signal,
  code,
}: {
  killed?: boolean;
  signal?: string;
  code?: unknown;
}): Absence {
  const what = killed ? 'did not answer in time' : `crashed (${signal ?? `code ${String(code)}`})`;
  return { cause: `The search for GPUs ${what}.`, remedy: `Update the graphics driver, ${OR_CPU}` };
}
