import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { gibbsCurves, lenses } from '#core/physics/calphad/curves.ts';
import { phaseDiagram, systemOf } from '#core/physics/calphad/diagram.ts';
import type { Material } from '#core/physics/calphad/material.ts';
import { scheilCurve } from '#core/physics/calphad/scheil.ts';

/** The work that is too slow for the page's own thread. */
export const JOBS = {
  diagram: ({ material, temperatures }: { material: Material; temperatures?: [number, number] }) => {
    const diagram = phaseDiagram(systemOf(material), { temperatures });
    return { ...diagram, lenses: lenses(binaryAlloy(material), diagram.temperatures) };
  },
  curves: ({ material, temperature }: { material: Material; temperature: number }) =>
    gibbsCurves(systemOf(material), temperature),
  scheil: ({ material, x }: { material: Material; x: number }) => scheilCurve(material, x),
};

export type JobName = keyof typeof JOBS;
export type InputOf<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type ResultOf<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;
