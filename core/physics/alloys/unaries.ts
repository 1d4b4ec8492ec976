import { type Database, DEFAULT_LIMITS, type Parameter, type Phase, type Piecewise } from '../calphad/database.ts';
import table from '#assets/alloys/unaries.json' with { type: 'json' };

export const UNARY_SOURCE = 'Dinsdale 1991 (SGTE, edition of 2010)';

interface Unary {
  mass: number;
  enthalpy: number;
  entropy: number;
  /** The crystals that are stable, from room temperature to the melting point. */
  solids: string[];
  /** By phase: a formula, or one for each range, keyed by its upper limit. GHSER stands for the first solid. */
  gibbs: Record<string, string | Record<string, string>>;
  /** By phase: the Curie temperature and the moment. */
  magnetic?: Record<string, number[]>;
}

const UNARIES: Record<string, Unary> = table;

export const LIBRARY_ELEMENTS: readonly string[] = Object.keys(UNARIES);

function piecewise(stated: Unary['gibbs'][string]): Piecewise {
  if (typeof stated === 'string') return stated;
  const limits = Object.keys(stated).map((key) => Number(key.replace('to ', '')));
  const from = limits[0] > DEFAULT_LIMITS.from ? DEFAULT_LIMITS.from : 100;
  return Object.values(stated).map((formula, at) => ({ from: limits[at - 1] ?? from, to: limits[at], formula }));
}

function endMember(element: string, phase: string): Parameter[] {
  const { gibbs, solids, magnetic } = UNARIES[element];
  const values = [phase === solids[0] ? `GHSER${element}` : piecewise(gibbs[phase]), ...(magnetic?.[phase] ?? [])];
  return values.map((value, index) => ({
    kind: ['G', 'TC', 'BMAGN'][index],
    constituents: element,
    order: 0,
    value: typeof value === 'number' ? String(value) : value,
  }));
}

function idealPhase(name: string, elements: readonly string[]): Phase {
  const constituents = elements.filter((element) => name in UNARIES[element].gibbs);
  const magnetic =
    name === 'BCC_A2' ? { antiferromagnetic: -1, structure: 0.4 } : { antiferromagnetic: -3, structure: 0.28 };
  return {
    name,
    ...(name === 'LIQUID' && { state: 'liquid' }),
    sublattices: [{ sites: 1, constituents }],
    ...(constituents.some((element) => UNARIES[element].magnetic?.[name]) && { magnetic }),
    parameters: constituents.flatMap((element) => endMember(element, name)),
  };
}

/** The pure elements, in ideal solutions. Crystals that none of them adopts are suspended. */
export function unaryDatabase(wanted: readonly string[] = LIBRARY_ELEMENTS): Database {
  const elements = LIBRARY_ELEMENTS.filter((element) => wanted.includes(element));
  const stable = ['LIQUID', ...elements.flatMap((element) => UNARIES[element].solids)];
  const names = new Set([...stable, ...elements.flatMap((element) => Object.keys(UNARIES[element].gibbs))]);
  return {
    elements: elements.map((name) => {
      const { mass, solids, enthalpy, entropy } = UNARIES[name];
      return { name, mass, reference: solids[0], enthalpy, entropy };
    }),
    functions: elements.map((name) => {
      const { gibbs, solids } = UNARIES[name];
      return { name: `GHSER${name}`, value: piecewise(gibbs[solids[0]]) };
    }),
    phases: [...names].map((name) => ({
      ...idealPhase(name, elements),
      ...(!stable.includes(name) && { suspended: true }),
    })),
  };
}
