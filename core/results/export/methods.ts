import { valueAt } from '#core/language/parameters/paths.ts';
import { childPath, isRecord } from '#core/language/parameters/read.ts';
import type { Members, Spec } from '#core/language/parameters/spec.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { inWords } from '#core/language/text/list.ts';
import { symbolOf } from '#core/physics/calphad/database.ts';
import type { Case } from '#core/project/case.ts';
import { modelById } from '#core/project/models.ts';
import type { RunRecord } from '#core/project/run.ts';
import type { Reference, Simulation } from '#core/simulation/simulation.ts';

export interface Methods {
  paragraph: string;
  bibtex: string;
}

/** The paragraph describes these sections in sentences of their own. */
const DESCRIBED = ['domain', 'time', 'solver'];
const DIGITS = 6;
const WALLS = { mirror: 'no-flux', periodic: 'periodic', fixed: 'fixed-value' };
const DEVICES = { webgpu: ' on a GPU', native: ' on the CPU', wasm: ' on the CPU', cpu: ' on the CPU' };

const surnameOf = (author: string): string => author.split(',')[0];
/** Personal names, and words with a second capital such as "Gibbs–Thomson", keep theirs. */
const inSentence = (label: string): string =>
  label.replace(/^(?!Gibbs|Lewis|Newton|Stefan)[A-Z](?=[a-z-]+( |,|$))/, (letter) => letter.toLowerCase());

/** With powers of ten as a paper prints them. */
function inPrint(value: number, unit: string, digits: number): string {
  const raised = (power: string): string => [...power].map((mark) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(mark)] ?? '⁻').join('');
  return formatQuantity(value, unit, digits).replace(/(?<=\d)e(-?\d+)/, (_, power: string) => ` × 10${raised(power)}`);
}

function citation({ authors, year }: Reference): string {
  const names = authors.map(surnameOf);
  return `${names.length > 2 ? `${names[0]} et al.` : names.join(' and ')}, ${year}`;
}

function bibtexEntry(kind: string, key: string, fields: Record<string, string | number | undefined>): string {
  const lines = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : [`  ${name} = {${value}}`],
  );
  return `@${kind}{${key},\n${lines.join(',\n')}\n}`;
}

function bibtexOf(references: readonly Reference[], version: string): string {
  const tex = (text: string): string => text.replace(/[&%#_$]/g, '\\$&').replaceAll('–', '--');
  const keys: string[] = [];
  const entries = references.map(({ authors, year, title, journal, volume, pages, doi }) => {
    const key = `${surnameOf(authors[0])
      .normalize('NFD')
      .replace(/[^A-Za-z]/g, '')}${year}`;
    const earlier = keys.filter((other) => other === key).length;
    keys.push(key);
    return bibtexEntry(journal ? 'article' : 'misc', key + (earlier ? String.fromCharCode(97 + earlier) : ''), {
      author: authors.join(' and '),
      title: `{${tex(title)}}`,
      journal: journal && tex(journal),
      volume,
      pages: pages?.replace(/[-–]+/, '--'),
      year,
      doi,
    });
  });
  const software = {
    key: 'Liquidus',
    title: '{Liquidus}: phase-field simulation of alloys',
    note: `Version ${version}`,
  };
  return `${[...entries, bibtexEntry('misc', 'Liquidus', software)].join('\n\n')}\n`;
}

class Describer {
  private readonly settings: Case;
  private readonly automatic: Simulation['automatic'];

  constructor(settings: Case, { automatic }: Simulation) {
    this.settings = settings;
    this.automatic = automatic;
  }

  /** One phrase for each setting that applies. */
  phrases(members: Members, parent: string): string[] {
    return Object.entries(members).flatMap(([key, spec]) => {
      const path = childPath(parent, key);
      if (spec.applies && !spec.applies((other) => valueAt(this.settings, other))) return [];
      if (spec.kind === 'group') return this.phrases(spec.members, path);
      const text = this.valueText(spec, path);
      return text
        ? [`${inSentence(spec.label)}${['number', 'automatic', 'vector'].includes(spec.kind) ? '' : ':'} ${text}`]
        : [];
    });
  }

  private valueText(spec: Exclude<Spec, { kind: 'group' }>, path: string): string {
    const stored = valueAt(this.settings, path);
    const value = stored === 'auto' && spec.kind === 'automatic' ? this.automatic[path] : stored;
    const quantity = (number: unknown): string => inPrint(Number(number), ('unit' in spec && spec.unit) || '', DIGITS);
    switch (spec.kind) {
      case 'number':
      case 'automatic':
        return value === undefined ? '' : quantity(value);
      case 'vector':
        return `(${(value as number[]).map(quantity).join(', ')})`;
      case 'boolean':
        return value ? 'on' : 'off';
      case 'choice':
        return inSentence(spec.options[value as string]);
      case 'text':
      case 'formula':
        return String(value)
          .trim()
          .replace(/\s*\n\s*/g, '; ');
      case 'composition':
        return Object.entries(value as Record<string, number>)
          .map(([element, fraction]) => `mole fraction ${quantity(fraction)} of ${symbolOf(element)}`)
          .join(', ');
      case 'data':
        return isRecord(value)
          ? [value.name, value.source].filter((part) => typeof part === 'string' && part).join(', ')
          : '';
      case 'list':
        return (value as unknown[])
          .map((_, index) => `[${this.phrases(spec.members, childPath(path, index)).join(', ')}]`)
          .join(', ');
    }
  }
}

function domainSentence({ grid, units, mesh }: Simulation): string {
  // The grid of a mesh only shows it.
  if (mesh) return `The mesh had ${mesh.vertices} vertices at the start.`;
  const { cells, spacing, walls } = grid;
  const sides = walls.map(([lower, upper]) =>
    lower === upper ? WALLS[lower] : `${WALLS[lower]} (lower) and ${WALLS[upper]} (upper)`,
  );
  const boundaries =
    new Set(sides).size === 1
      ? `${sides[0]} boundaries`
      : inWords(sides.map((side, axis) => `${side} boundaries in ${'xyz'[axis]}`));
  const lengths = [...new Set(spacing)].map((length) => inPrint(length, units.length, DIGITS)).join(' × ');
  return `The ${cells.length}-D domain had ${cells.join(' × ')} cells of size ${lengths}, with ${boundaries}.`;
}

function initialSentences({ initial }: Case): string[] {
  return Object.entries(initial).map(([field, { formula, data }]) => {
    if (!data) return `The field ${field} started as ${formula}.`;
    const mapping = formula === 'value' ? '' : `, mapped as ${formula}`;
    return `The field ${field} started from ${data.source || 'imported data'}${mapping}.`;
  });
}

/** What a paper must say for the run to be repeated, from the model's declaration alone. */
export function methodsOf(settings: Case, simulation: Simulation, record: RunRecord): Methods {
  const { title, references, sections } = modelById(settings.model);
  const { method } = simulation;
  const { device, step, time, version, seed } = record;
  const cited = references.length > 0 ? ` (${references.map(citation).join('; ')})` : '';
  const describer = new Describer(settings, simulation);
  const listed = Object.entries(sections).flatMap(([key, spec]) => {
    const phrases =
      DESCRIBED.includes(key) && !(key === 'domain' && simulation.mesh)
        ? ''
        : describer.phrases({ [key]: spec }, '').join('; ');
    if (!phrases) return [];
    return spec.kind === 'group' ? `${spec.label}: ${phrases}.` : `${phrases[0].toUpperCase()}${phrases.slice(1)}.`;
  });
  const duration = (value: number): string => inPrint(value, simulation.units.time, DIGITS);
  const machine = device
    ? `, in ${device.precision === 'f32' ? 'single' : 'double'} precision${DEVICES[device.backend]}`
    : '';
  const sentences = [
    `The simulation was carried out with Liquidus ${version}, using its model “${title}”${cited}.`,
    domainSentence(simulation),
    `It was advanced by ${step} steps of ${duration(simulation.timeStep)} to t = ${duration(time)}${machine}.`,
    ...(method ? [`${method.sentence} (${citation(method.reference)}).`] : []),
    ...listed,
    ...initialSentences(settings),
    `Any random numbers came from the seed ${seed}.`,
  ];
  return {
    paragraph: sentences.join(' '),
    bibtex: bibtexOf(method ? [...new Set([...references, method.reference])] : references, version),
  };
}
