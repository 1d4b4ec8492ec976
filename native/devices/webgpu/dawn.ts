/// <reference types="@webgpu/types" />
import { withLayer } from './numbering.ts';

/** How to reach an adapter. */
export interface Address {
  /** Its name as Dawn sees it. */
  selector: string;
  /** The manifest of the layer that numbers the names, where some would be mistaken for others. */
  layer?: string;
}

/** Dawn shuts down when `instance` is collected. The package is optional, so only this function loads it. */
export async function requestAdapter(
  address?: Address,
  options?: GPURequestAdapterOptions,
): Promise<{ instance: GPU; adapter: GPUAdapter | null }> {
  const { create } = await import('webgpu');
  return withLayer(address?.layer, async () => {
    const instance = create(address ? [`adapter=${address.selector}`] : []);
    return { instance, adapter: await instance.requestAdapter(options) };
  });
}
