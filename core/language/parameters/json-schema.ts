import type { Json, Measure, Members, Spec } from './spec.ts';

type Schema = { [key: string]: Json };

function numberSchema({ integer, min, max, above, below }: Measure): Schema {
  const bounds = Object.entries({ minimum: min, maximum: max, exclusiveMinimum: above, exclusiveMaximum: below });
  const given = bounds.filter((entry): entry is [string, number] => entry[1] !== undefined);
  return { type: integer ? 'integer' : 'number', ...Object.fromEntries(given) };
}

function objectSchema(members: Members): Schema {
  const entries = Object.entries(members);
  return {
    type: 'object',
    properties: Object.fromEntries(entries.map(([key, spec]) => [key, jsonSchemaOf(spec)])),
    required: entries.filter(([, spec]) => spec.kind === 'data' && spec.default === undefined).map(([key]) => key),
    additionalProperties: false,
  };
}

function shapeOf(spec: Spec): Schema {
  switch (spec.kind) {
    case 'number':
      return { ...numberSchema(spec), default: spec.default };
    case 'automatic':
      return { anyOf: [numberSchema(spec), { const: 'auto' }], default: spec.default };
    case 'vector': {
      const [minItems, maxItems] = [Math.min(...spec.lengths), Math.max(...spec.lengths)];
      return { type: 'array', items: numberSchema(spec), minItems, maxItems, default: spec.default };
    }
    case 'boolean':
      return { type: 'boolean', default: spec.default };
    case 'choice':
      return { enum: Object.keys(spec.options), default: spec.default };
    case 'text':
      return { type: 'string', maxLength: spec.maxLength, default: spec.default };
    case 'formula':
      return { type: 'string', default: spec.default };
    case 'composition':
      return { type: 'object', additionalProperties: numberSchema({ above: 0, below: 1 }) };
    case 'data':
      return { allOf: [spec.schema()] };
    case 'group':
      return objectSchema(spec.members);
    case 'list':
      return { type: 'array', items: objectSchema(spec.members), maxItems: spec.maxItems };
  }
}

export function jsonSchemaOf(spec: Spec): Schema {
  const unit = 'unit' in spec && spec.unit ? ` In ${spec.unit}.` : '';
  return { title: spec.label, description: spec.help + unit, ...shapeOf(spec) };
}
