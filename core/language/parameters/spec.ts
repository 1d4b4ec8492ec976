/**
 * A parameter is declared once, as data. Its form control, validation, JSON Schema and documentation derive from
 * that declaration. `ValueOf<typeof spec>` is the type of its value.
 */

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export interface Described {
  label: string;
  help: string;
  /** LaTeX. */
  symbol?: string;
  /** Shown first, before the user asks for more. */
  essential?: boolean;
  /** Whether the parameter applies, given a reader of the whole case by path. It is stored either way. */
  applies?: (read: (path: string) => unknown) => boolean;
}

export interface Measure {
  /** The SI unit of the stored value; absent for a pure number. */
  unit?: string;
  /** The unit that the form shows, such as `nm`. */
  displayUnit?: string;
  /** A temperature on the kelvin scale, not a difference. */
  absolute?: boolean;
  integer?: boolean;
  min?: number;
  max?: number;
  /** Exclusive bounds. */
  above?: number;
  below?: number;
}

export interface NumberSpec extends Described, Measure {
  kind: 'number';
  default: number;
}

/** A number, or `"auto"`: the model then chooses it and reports its choice in `Simulation.automatic`. */
export interface AutomaticSpec extends Described, Measure {
  kind: 'automatic';
  default: number | 'auto';
}

export interface VectorSpec extends Described, Measure {
  kind: 'vector';
  default: number[];
  lengths: readonly number[];
}

export interface BooleanSpec extends Described {
  kind: 'boolean';
  default: boolean;
}

export interface ChoiceSpec<Value extends string = string> extends Described {
  kind: 'choice';
  default: Value;
  /** Stored value → label. */
  options: Record<Value, string>;
}

export interface TextSpec extends Described {
  kind: 'text';
  default: string;
  maxLength: number;
  multiline?: boolean;
}

/** Text in the formula language. With `variables` it must be pointwise in those names; without, it need only parse. */
export interface FormulaSpec extends Described {
  kind: 'formula';
  default: string;
  variables?: readonly string[];
  unit?: string;
}

/** Mole fractions of the solutes, by element symbol in capitals. */
export interface CompositionSpec extends Described {
  kind: 'composition';
  default: Record<string, number>;
}

/** Structured data with a reader and an editor of its own, such as a material. */
export interface DataSpec<Value = unknown> extends Described {
  kind: 'data';
  editor: string;
  /** Checks stored data, or throws an InputError that starts from `place`. */
  read: (stored: unknown, place: string) => Value;
  /** Absent when a case must state it. */
  default?: Value;
  schema: () => Json;
}

export type Members = Record<string, Spec>;

export interface GroupSpec<M extends Members = Members> extends Described {
  kind: 'group';
  members: M;
}

/**
 * A table with one row for each item. Rows with `role: 'seeds'` have a `position`, which a click can set. If they have
 * a `birth` time too, the solver must resume with rows that were added after its checkpoint.
 */
export interface ListSpec<M extends Members = Members> extends Described {
  kind: 'list';
  itemLabel: string;
  members: M;
  /** Members that an item omits take their own defaults. */
  default: Record<string, unknown>[];
  maxItems: number;
  role?: 'seeds';
}

export type Spec =
  | NumberSpec
  | AutomaticSpec
  | VectorSpec
  | BooleanSpec
  | ChoiceSpec
  | TextSpec
  | FormulaSpec
  | CompositionSpec
  | DataSpec
  | GroupSpec
  | ListSpec;

export type ValuesOf<M> = { -readonly [Key in keyof M]: ValueOf<M[Key]> };

export type ValueOf<S> = S extends { kind: 'group'; members: infer M }
  ? ValuesOf<M>
  : S extends { kind: 'list'; members: infer M }
    ? ValuesOf<M>[]
    : S extends { kind: 'data'; read: (stored: unknown, place: string) => infer Value }
      ? Value
      : S extends { default: infer Value }
        ? Value
        : never;

type Declared<S> = Omit<S, 'kind'>;

export const number = (spec: Declared<NumberSpec>): NumberSpec => ({ kind: 'number', ...spec });
export const vector = (spec: Declared<VectorSpec>): VectorSpec => ({ kind: 'vector', ...spec });
export const boolean = (spec: Declared<BooleanSpec>): BooleanSpec => ({ kind: 'boolean', ...spec });
export const text = (spec: Declared<TextSpec>): TextSpec => ({ kind: 'text', ...spec });
export const formulaText = (spec: Declared<FormulaSpec>): FormulaSpec => ({ kind: 'formula', ...spec });
export const composition = (spec: Declared<CompositionSpec>): CompositionSpec => ({ kind: 'composition', ...spec });
export const data = <Value>(spec: Declared<DataSpec<Value>>): DataSpec<Value> => ({ kind: 'data', ...spec });
export const list = <M extends Members>(spec: Declared<ListSpec<M>>): ListSpec<M> => ({ kind: 'list', ...spec });

export function automatic(spec: Described & Measure & { default?: number }): AutomaticSpec {
  return { kind: 'automatic', default: 'auto', ...spec };
}

export function choice<Value extends string>(
  spec: Described & { options: Record<Value, string>; default: NoInfer<Value> },
): ChoiceSpec<Value> {
  return { kind: 'choice', ...spec };
}

export function group<M extends Members>(described: Described, members: M): GroupSpec<M> {
  return { kind: 'group', ...described, members };
}

/** An automatic parameter's value: the user's number, or else the model's choice. */
export function orAutomatic(value: number | 'auto', chosen: number): number {
  return value === 'auto' ? chosen : value;
}
