import { InputError } from '#core/errors.ts';
import { childPath, isRecord, unknownKey } from './read.ts';
import type { GroupSpec, Spec } from './spec.ts';

/** Paths join keys and list indices with points. `seeds[0].radius` is accepted for `seeds.0.radius`. */
export function splitPath(path: string): string[] {
  return path.replace(/\[(\d+)\]/g, '.$1').split('.');
}

export function valueAt(root: unknown, path: string): unknown {
  return splitPath(path).reduce<unknown>(
    (value, key) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined,
    root,
  );
}

/** The declaration that governs a path: for a place inside a vector, composition or data, that of the whole. */
export function specAt(root: GroupSpec, path: string): Spec {
  const keys = splitPath(path);
  let spec: Spec = root;
  let place = '';
  for (let index = 0; index < keys.length; index++) {
    if (spec.kind === 'list') place = childPath(place, keys[index++]);
    if (index === keys.length || (spec.kind !== 'group' && spec.kind !== 'list')) break;
    if (!Object.hasOwn(spec.members, keys[index])) throw unknownKey(place, keys[index], spec.members);
    place = childPath(place, keys[index]);
    spec = spec.members[keys[index]];
  }
  return spec;
}

/** A copy of `root` with one value replaced. Untouched branches are shared. */
export function withValue<T>(root: T, path: string, value: unknown): T {
  const replace = (node: unknown, [key, ...rest]: string[]): unknown => {
    if (key === undefined) return value;
    if (isRecord(node)) return { ...node, [key]: replace(Object.hasOwn(node, key) ? node[key] : {}, rest) };
    if (!Array.isArray(node)) throw new InputError(path, `There is nothing named "${key}" here.`, 'Shorten the path.');
    const index = /^\d+$/.test(key) ? Number(key) : Infinity;
    if (index > node.length) {
      throw new InputError(path, `The list has no item "${key}".`, `Use an index from 0 to ${node.length}.`);
    }
    return node.toSpliced(index, 1, replace(node[index] ?? {}, rest));
  };
  return replace(root, splitPath(path)) as T;
}
