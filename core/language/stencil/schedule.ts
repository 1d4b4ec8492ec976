import type { Arithmetic, Leaf, Node } from './graph.ts';

/** `fma` is a·b + c, and `fnma` is c − a·b. */
export type Operation = Arithmetic | 'fma' | 'fnma';

/** Defines value `id` from the values `args`. */
export type Instruction = (Leaf | { op: Operation }) & { id: number; args: number[]; uniform: boolean };

/** Every node that the roots need, each after its arguments. Depth first, which keeps few values alive at once. */
export function nodesOf(roots: readonly Node[]): Node[] {
  const order = new Set<Node>();
  const pending = roots.toReversed();
  for (let node = pending.at(-1); node; node = pending.at(-1)) {
    const missing = node.args.find((arg) => !order.has(arg));
    if (missing) pending.push(missing);
    else order.add(pending.pop()!);
  }
  return [...order];
}

/**
 * The instructions that compute the roots. Multiplications are fused here and compilers are told not to fuse, so a
 * cell gets the same bits whichever loop it falls in.
 */
export function schedule(roots: readonly Node[]): Instruction[] {
  const nodes = nodesOf(roots);
  const uses = new Map<Node, number>();
  for (const used of [...roots, ...nodes.flatMap((node) => node.args)]) uses.set(used, (uses.get(used) ?? 0) + 1);
  const fused = new Set<number>();
  const instructions = nodes.map((node): Instruction => {
    const fusable = (arg: Node): boolean => arg.op === 'mul' && uses.get(arg) === 1 && arg.uniform === node.uniform;
    const side = node.op === 'add' || node.op === 'sub' ? node.args.findLastIndex(fusable) : -1;
    if (side < 0 || (node.op === 'sub' && side === 0)) return { ...node, args: node.args.map((arg) => arg.id) };
    const product = node.args[side];
    fused.add(product.id);
    const args = [...product.args, node.args[1 - side]].map((arg) => arg.id);
    return { op: node.op === 'add' ? 'fma' : 'fnma', id: node.id, args, uniform: node.uniform };
  });
  return instructions.filter((instruction) => !fused.has(instruction.id));
}

const SLOW_OPERATIONS: Partial<Record<Instruction['op'], number>> = { div: 6, sqrt: 6, noise: 20 };

/** Rough work for one cell, in simple operations. */
export function costOf(roots: readonly Node[]): number {
  return schedule(roots).reduce((total, { op, uniform }) => total + (uniform ? 0 : (SLOW_OPERATIONS[op] ?? 1)), 0);
}
