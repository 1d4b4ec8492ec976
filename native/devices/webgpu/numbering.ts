import { writeWhole } from '#native/files/storage/files.ts';
import { buildLibrary, findCompiler } from '../c/compiler.ts';
import { cachePath } from '../cache.ts';

const LAYER = 'VK_LAYER_LIQUIDUS_numbering';

/** What the layer puts after the name of each device. */
export const NUMBER = / \[device \d+\]$/;

/** It declares the little that it needs of Vulkan, whose headers few machines have. */
const SOURCE = `
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef void *(*Lookup)(void *instance, const char *name);
typedef struct Link { struct Link *next; Lookup lookup; } Link;
typedef struct Info { int32_t type; struct Info *next; int32_t purpose; Link *link; } Info;
typedef struct { uint32_t versionsAndIds[5]; char name[256]; } Properties;
enum { LOADER_INFO = 47, LAYER_LINK = 0, INITIALIZATION_FAILED = -3, MOST_DEVICES = 256 };

static Lookup below;
static int32_t (*enumerateBelow)(void *instance, uint32_t *count, void **devices);
static void (*describeBelow)(void *device, Properties *properties);
static void *listed[MOST_DEVICES];
static uint32_t listedCount;

static int32_t createInstance(Info *given, void *allocator, void **instance) {
  Info *info = given->next;
  while (info && !(info->type == LOADER_INFO && info->purpose == LAYER_LINK)) info = info->next;
  if (!info) return INITIALIZATION_FAILED;
  below = info->link->lookup;
  info->link = info->link->next;
  int32_t (*create)(Info *, void *, void **) = below(0, "vkCreateInstance");
  const int32_t result = create(given, allocator, instance);
  if (result != 0) return result;
  enumerateBelow = below(*instance, "vkEnumeratePhysicalDevices");
  describeBelow = below(*instance, "vkGetPhysicalDeviceProperties");
  return 0;
}

static int32_t enumerate(void *instance, uint32_t *count, void **devices) {
  const int32_t result = enumerateBelow(instance, count, devices);
  if (result < 0 || !devices) return result;
  listedCount = *count < MOST_DEVICES ? *count : MOST_DEVICES;
  memcpy(listed, devices, listedCount * sizeof *listed);
  return result;
}

static void describe(void *device, Properties *properties) {
  describeBelow(device, properties);
  const size_t length = strnlen(properties->name, 230);
  for (uint32_t number = 0; number < listedCount; number++)
    if (listed[number] == device) sprintf(properties->name + length, " [device %u]", number);
}

void *lookUpNumbering(void *instance, const char *name) {
  if (!strcmp(name, "vkGetInstanceProcAddr")) return lookUpNumbering;
  if (!strcmp(name, "vkCreateInstance")) return createInstance;
  if (!strcmp(name, "vkEnumeratePhysicalDevices")) return enumerate;
  if (!strcmp(name, "vkGetPhysicalDeviceProperties")) return describe;
  return below ? below(instance, name) : 0;
}
`;

/**
 * Dawn's binding opens the first adapter whose name holds a given text, so it cannot reach the second of two equal
 * cards. This builds a Vulkan layer that numbers the names, and gives its manifest. It takes Linux and a C compiler.
 */
export async function buildNumberingLayer(): Promise<string | undefined> {
  const compiler = process.platform === 'linux' ? await findCompiler() : undefined;
  if (!compiler) return undefined;
  const library = await buildLibrary(compiler, SOURCE);
  const layer = {
    name: LAYER,
    type: 'GLOBAL',
    library_path: library,
    api_version: '1.4.0',
    implementation_version: '1',
    description: 'Numbers the names of devices',
    functions: { vkGetInstanceProcAddr: 'lookUpNumbering' },
  };
  const manifest = await cachePath([library], '.json');
  await writeWhole(manifest, JSON.stringify({ file_format_version: '1.0.0', layer }));
  return manifest;
}

/** The Vulkan loader reads the environment while `start` makes its instance. Later child processes must not see it. */
export function withLayer<T>(manifest: string | undefined, start: () => T): T {
  if (!manifest) return start();
  const added = Object.entries({ VK_LAYER_PATH: manifest, VK_INSTANCE_LAYERS: LAYER });
  const before = added.map(([name]) => [name, process.env[name]] as const);
  for (const [name, value] of added) process.env[name] = [value, process.env[name]].filter(Boolean).join(':');
  try {
    return start();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) Reflect.deleteProperty(process.env, name);
      else process.env[name] = value;
    }
  }
}
