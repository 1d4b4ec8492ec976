type Changes = Readonly<Record<string, unknown>>;

/** A case for validation, as plain data. Only the `Lab` knows the models, and can read it. */
export interface Trial {
  start: { preset: string } | { model: string; sections: object };
  /** Settings replaced by path, one round after another. */
  changes: readonly Changes[];
}

export function caseOf(model: string, sections: object, changes: Changes = {}): Trial {
  return { start: { model, sections }, changes: [changes] };
}

export function presetWith(preset: string, changes: Changes = {}): Trial {
  return { start: { preset }, changes: [changes] };
}

export function withChanges({ start, changes }: Trial, more: Changes): Trial {
  return { start, changes: [...changes, more] };
}
