/** What each kind of parameter is to us. Names are those of Thermo-Calc, OpenCalphad, pycalphad and MatCalc. */

export const ENERGY_KINDS = ['G', 'TC', 'BMAGN'];
export const MOBILITY_KINDS = ['MQ', 'MF', 'DQ', 'DF'];

/** Additions to the Gibbs energy that are not modelled: Einstein, two-state, Xiong's magnetism, UNIQUAC and others. */
const ADDITION = /^(GD|G2|GEIN\w*|THET\w*|THT\d?|LNTH\w*|DCP\d?|[TC]SCH|NTA?|TN|CTA|IBM|UQ\w*|MQM\w*|QKT|QC\w*)$/;
/** What is most likely an energy under a wrong name, such as L1 or BMAGM. */
const NEAR_ENERGY = /^(G.{0,2}|L[L\d]\d?|T|TC.|CT|B0?|BM\w*|BETA|[HS]M?|CP)$/;
/** Volumes, viscosities, surface tensions and the like, which are no part of the energy at one atmosphere. */
const PROPERTY = /^(V[0ABCKS]|VISC|ELRS|RHO|THCD|SIGM|XI|SE|HMVA|LP[XYZ]|LPTH|EC\d\d)$/;

/** Whether the Gibbs energy would be wrong without it, modelled or not. */
export function isEnergyKind(kind: string): boolean {
  return ENERGY_KINDS.includes(kind) || ADDITION.test(kind) || NEAR_ENERGY.test(kind);
}

export function isKnownKind(kind: string): boolean {
  return isEnergyKind(kind) || MOBILITY_KINDS.includes(kind) || PROPERTY.test(kind);
}
