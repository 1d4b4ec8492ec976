import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

/** The processors that one process may use. */
export interface Allowance {
  /** Their numbers, where the system tells them. */
  processors?: number[];
  /** Fewer than those under a container's quota. */
  count: number;
}

function boundTo(): number[] | undefined {
  try {
    const [, list] = /^Cpus_allowed_list:\s*(\S+)/m.exec(readFileSync('/proc/self/status', 'utf8'))!;
    return list.split(',').flatMap((range) => {
      const [first, last = first] = range.split('-').map(Number);
      return Array.from({ length: last - first + 1 }, (_, index) => first + index);
    });
  } catch {
    return undefined;
  }
}

export function ownAllowance(): Allowance {
  return { processors: boundTo(), count: availableParallelism() };
}

/** A rank's cores, among `all` the ranks of its machine. A processor is divided only among those that may run on it. */
export function shareOfCores({ processors, count }: Allowance, all: readonly Allowance[]): number {
  const users = new Map<number, number>();
  for (const processor of all.flatMap((other) => other.processors ?? [])) {
    users.set(processor, (users.get(processor) ?? 0) + 1);
  }
  const share =
    processors && count >= processors.length
      ? processors.reduce((sum, processor) => sum + 1 / users.get(processor)!, 0)
      : count / all.length;
  // Thirds may add up to just under one.
  return Math.max(1, Math.floor(share + 1e-6));
}
