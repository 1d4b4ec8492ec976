import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { MachineInfo } from '#core/api/projects.ts';
import type { Machine } from '#core/project/preflight.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import { call } from './call.ts';
import { usePreferences } from './preferences.ts';

export const useMachine = defineStore('machine', () => {
  const preferences = usePreferences();
  /** Absent for a moment at the start, while the devices are probed. */
  const info = shallowRef<MachineInfo>();
  const device = computed<DeviceChoice>({
    get: () => JSON.parse(preferences.values.device ?? '{}'),
    set: (choice) => preferences.write('device', JSON.stringify(choice)),
  });
  const resources = computed<Machine>(() => ({
    memoryBytes: info.value?.memoryBytes ?? Infinity,
    freeDiskBytes: info.value?.freeDiskBytes,
    threads: device.value.threads ?? info.value?.threads ?? navigator.hardwareConcurrency,
  }));

  async function load(): Promise<void> {
    info.value = await call('machine.describe', null);
  }

  return { info, device, resources, load };
});
