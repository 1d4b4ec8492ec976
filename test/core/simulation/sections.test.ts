import { expect, test } from 'vitest';
import { amended, timeSection } from '#core/simulation/sections.ts';

test('an amended section keeps its order and all else, and leaves the shared one alone', () => {
  const shared = timeSection({ end: 3 });
  const { members } = amended(shared, { step: { label: 'Longest step' } });
  expect(Object.keys(members)).toEqual(['end', 'step']);
  expect(members).toEqual({ end: shared.members.end, step: { ...shared.members.step, label: 'Longest step' } });
  expect(shared).toEqual(timeSection({ end: 3 }));
});
