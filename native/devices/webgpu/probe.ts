// Prints what Dawn finds on this machine, as JSON. If Dawn cannot be loaded, it prints the error instead.
import { messageOf } from '#core/errors.ts';
import type { Adapter, ProbeReport } from './adapters.ts';
import { requestAdapter } from './dawn.ts';
import { buildNumberingLayer, NUMBER } from './numbering.ts';

const SOFTWARE = /swiftshader|llvmpipe|lavapipe|basic render|warp/i;

/** Dawn has no call that lists adapters, but names them all when asked for one that it does not have. */
function selectors(layer?: string): Promise<string[]> {
  return requestAdapter({ selector: '?', layer }).then(
    () => [],
    (error: unknown) => [...messageOf(error).matchAll(/name: '(.*)'/g)].map((match) => match[1]),
  );
}

/** Dawn would open an earlier adapter in its place. */
const isHidden = (name: string, index: number, all: string[]): boolean =>
  all.slice(0, index).some((earlier) => earlier.includes(name));

/** Dawn rewrites a name for `info.device`, in lower case and with hyphens. */
const simplified = (name = ''): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

/** Instances must not be collected while Dawn works. */
const kept: unknown[] = [];

async function probe(): Promise<ProbeReport> {
  const preferred = await requestAdapter(undefined, { powerPreference: 'high-performance' });
  kept.push(preferred);
  const plain = await selectors();
  const built = plain.some(isHidden) ? await buildNumberingLayer().catch(() => undefined) : undefined;
  const numbered = built ? await selectors(built) : [];
  const [all, layer] = numbered.length === plain.length ? [numbered, built] : [plain, undefined];
  const found: Adapter[] = [];
  for (const [index, selector] of all.entries()) {
    if (isHidden(selector, index, all)) continue;
    const opened = await requestAdapter({ selector, layer });
    kept.push(opened);
    if (!opened.adapter) continue;
    const model = selector.replace(NUMBER, '');
    const twins = found.filter((other) => other.model === model).length;
    const name = twins > 0 ? `${model} #${twins + 1}` : model;
    found.push({
      name,
      model,
      software: opened.adapter.info.isFallbackAdapter || SOFTWARE.test(model),
      selector,
      layer,
    });
  }
  const rank = ({ model }: Adapter): number => Number(simplified(model) !== simplified(preferred.adapter?.info.device));
  return { adapters: found.toSorted((a, b) => rank(a) - rank(b)), hidden: all.filter(isHidden) };
}

const report = await probe().catch((error: NodeJS.ErrnoException): ProbeReport => {
  return { adapters: [], hidden: [], error: { code: error.code, message: messageOf(error) } };
});
process.stdout.write(`\n${JSON.stringify(report)}`, () => process.exit(0));
