import { existsSync } from 'node:fs';
import { listAdapters } from '#native/devices/webgpu/adapters.ts';
import { findCompiler } from '#native/devices/c/compiler.ts';

// Chromium brings a software Vulkan driver, which lets the WebGPU code run on machines with no GPU.
const SWIFTSHADER = '/usr/lib/chromium/vk_swiftshader_icd.json';
if (existsSync(SWIFTSHADER)) process.env.VK_ICD_FILENAMES ??= SWIFTSHADER;

export const AVAILABLE = {
  wasm: true,
  native: (await findCompiler()) !== undefined,
  webgpu: (await listAdapters()).length > 0,
};
