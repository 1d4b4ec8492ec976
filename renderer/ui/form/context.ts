import { type Component, inject, type InjectionKey } from 'vue';
import type { Spec } from '#core/language/parameters/spec.ts';
import type { Finding } from '#core/simulation/simulation.ts';

/** What every field of one form shares. Paths start from the form's value. */
export interface FormContext {
  read(path: string): unknown;
  write(path: string, value: unknown): void;
  /** Writes several values, by path, as one edit. */
  writeAll(settings: Record<string, unknown>): void;
  /** The findings at a path, and with `inside` those at any place within it. */
  findingsAt(path: string, inside: boolean): Finding[];
  automaticAt(path: string): number | undefined;
  shows(spec: Spec, path: string): boolean;
  showsHelp(): boolean;
}

export const FORM: InjectionKey<FormContext> = Symbol('form');
export const DATA_EDITORS: InjectionKey<Record<string, Component>> = Symbol('editors');

export function useForm(): FormContext {
  return inject(FORM) as FormContext;
}
