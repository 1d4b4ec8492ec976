import type { Reply } from '#core/api/api.ts';
import { isRecord } from '#core/language/parameters/read.ts';
import type { Services } from '../services/index.ts';

const OVERWRITING: unknown[] = ['cases.save', 'figures.save'];
const OUTDATED: Reply<never> = {
  ok: false,
  problem: {
    place: '',
    cause: 'This was changed in another tab, and saving it here would undo that.',
    remedy: 'Reload this page to see the change.',
  },
};

/** A page saves a whole case or figure, so one whose copy is older than another page's edit must not. */
export class Tabs {
  private readonly services: Services;
  /** For each open page: the documents that others have saved since it opened their project. */
  private readonly outdated = new Map<object, Set<string>>();

  constructor(services: Services) {
    this.services = services;
  }

  join(tab: object): void {
    this.outdated.set(tab, new Set());
  }

  leave(tab: object): void {
    this.outdated.delete(tab);
  }

  async call(tab: object, method: unknown, input: unknown): Promise<Reply<unknown>> {
    if (method === 'projects.open') this.outdated.get(tab)?.clear();
    if (OVERWRITING.includes(method) && isRecord(input)) {
      const document = JSON.stringify([method, input.project, input.id]);
      if (this.outdated.get(tab)?.has(document)) return OUTDATED;
      for (const [other, documents] of this.outdated) if (other !== tab) documents.add(document);
    }
    return this.services.call(method, input);
  }
}
