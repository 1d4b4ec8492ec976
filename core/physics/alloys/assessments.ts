/** Published coefficients, in J/mol. Odd terms multiply (x_A − x_B), with A before B in the alphabet. */

/** By constituents, as in a TDB file: the Gibbs energy of an end member, or the terms of orders 0, 1, 2 … */
export type Coefficients = Record<string, string | string[]>;

export interface Assessment {
  elements: [solvent: string, solute: string];
  source: string;
  /** Phases that the library of pure elements has. `TC` and `BMAGN` after a blank mark magnetic terms. */
  solutions: Record<string, Coefficients>;
  compounds?: Record<string, { sites: number[]; energies: Coefficients }>;
}

export const AL_MG: Assessment = {
  elements: ['AL', 'MG'],
  source: 'Zhong, Yang and Liu 2005',
  solutions: {
    LIQUID: { 'AL,MG': ['-9019+4.794*T', '-1093+1.412*T', '494'] },
    FCC_A1: { 'AL,MG': ['1593+2.149*T', '1014-0.66*T', '-673'] },
    HCP_A3: { 'AL,MG': ['4336-2.863*T', '-449-0.135*T', '-1963'] },
  },
  compounds: {
    BETA: { sites: [140, 89], energies: { 'AL:MG': '140*GHSERAL+89*GHSERMG-803385+105.238*T' } },
    EPSILON: { sites: [30, 23], energies: { 'AL:MG': '30*GHSERAL+23*GHSERMG-170832-8.047*T' } },
    GAMMA: {
      sites: [5, 12, 12],
      energies: {
        'MG:AL:AL': '24*GHSERAL+5*GHSERMG+8360+20.338857*T',
        'MG:MG:AL': '12*GHSERAL+17*GHSERMG-104308.83+23.495281*T',
        'MG:AL:MG': '12*GHSERAL+17*GHSERMG+180556-138.069*T',
        'MG:MG:MG': '29*GHSERMG+139371-87.319*T',
        'MG:AL:AL,MG': '113100-14.5*T',
        'MG:MG:AL,MG': '113100-14.5*T',
      },
    },
  },
};

const TWO_BCC_CU = '2*(GHSERCU+4017-1.255*T)';

export const AL_CU: Assessment = {
  elements: ['AL', 'CU'],
  source: 'Saunders 1998 (COST 507)',
  solutions: {
    LIQUID: { 'AL,CU': ['-66622+8.1*T', '46800-90.8*T+10*T*LN(T)', '-2812'] },
    FCC_A1: { 'AL,CU': ['-53520+2*T', '38590-2*T', '1170'] },
    BCC_A2: { 'AL,CU': ['-73554+4*T', '51500-11.84*T'] },
  },
  compounds: {
    THETA: {
      sites: [2, 1],
      energies: {
        'AL:AL': '3*(GHSERAL+10083-4.813*T)',
        'AL:CU': '2*GHSERAL+GHSERCU-47406+6.75*T',
        'AL:AL,CU': '2211',
      },
    },
    ETA: {
      sites: [1, 1],
      energies: { 'AL:CU': 'GHSERAL+GHSERCU-40560+3.14*T', 'CU:CU': TWO_BCC_CU, 'AL,CU:CU': '-25740-20*T' },
    },
    EPSILON: {
      sites: [1, 1],
      energies: { 'AL:CU': 'GHSERAL+GHSERCU-36976+1.2*T', 'CU:CU': TWO_BCC_CU, 'AL,CU:CU': ['7600-24*T', '-72000'] },
    },
    ZETA: { sites: [9, 11], energies: { 'AL:CU': '9*GHSERAL+11*GHSERCU-420000+18*T' } },
    DELTA: { sites: [2, 3], energies: { 'AL:CU': '2*GHSERAL+3*GHSERCU-106700+3*T' } },
    GAMMA_D83: {
      sites: [4, 1, 8],
      energies: {
        'AL:AL:CU': '5*GHSERAL+8*GHSERCU-300716+390*T-52*T*LN(T)',
        'AL:CU:CU': '4*GHSERAL+9*GHSERCU-280501+379.6*T-52*T*LN(T)',
      },
    },
    GAMMA_H: {
      sites: [4, 1, 8],
      energies: {
        'AL:AL:CU': '5*GHSERAL+8*GHSERCU-219258-45.5*T',
        'AL:CU:CU': '4*GHSERAL+9*GHSERCU-200460-58.5*T',
      },
    },
  },
};

export const AL_SI: Assessment = {
  elements: ['AL', 'SI'],
  source: 'Lukas 1994 (COST 507)',
  solutions: {
    LIQUID: { 'AL,SI': ['-11340.1-1.23394*T', '-3530.93+1.35993*T', '2265.39'] },
    FCC_A1: { 'AL,SI': '-3143.78+0.39297*T' },
    DIAMOND_A4: { 'AL,SI': '113246.16-47.55509*T' },
  },
};

export const AL_ZN: Assessment = {
  elements: ['AL', 'ZN'],
  source: 'an Mey 1993',
  solutions: {
    LIQUID: { 'AL,ZN': '10465.5-3.39259*T' },
    FCC_A1: { 'AL,ZN': ['7297.5+0.47512*T', '6612.9-4.5911*T', '-3097.2+3.30635*T'] },
    HCP_A3: { 'AL,ZN': ['18821-8.95255*T', '0', '0', '-702.8'] },
  },
};

export const CU_NI: Assessment = {
  elements: ['CU', 'NI'],
  source: 'an Mey 1992, with the magnetic terms of Jansson 1987',
  solutions: {
    LIQUID: { 'CU,NI': ['12048.61+1.29893*T', '-1861.61+0.94201*T'] },
    FCC_A1: {
      'CU,NI': ['8047.72+3.42217*T', '-2041.3+0.99714*T'],
      'CU,NI TC': ['-935.5', '-594.9'],
      'CU,NI BMAGN': ['-0.7316', '-0.3174'],
    },
  },
};

export const PB_SN: Assessment = {
  elements: ['PB', 'SN'],
  source: 'Ngai and Chang 1981',
  solutions: {
    LIQUID: { 'PB,SN': ['5125+1.46424*T', '293.82'] },
    // The assessment rests on an older value for fcc tin than the library's.
    FCC_A1: { SN: 'GHSERSN+4150-5.2*T', 'PB,SN': '5132.41+1.56312*T' },
    BCT_A5: { 'PB,SN': '17117.78-11.8066*T' },
  },
};

export const AG_CU: Assessment = {
  elements: ['AG', 'CU'],
  source: 'Hayes, Lukas, Effenberg and Petzow 1986',
  solutions: {
    LIQUID: { 'AG,CU': ['17534.6-4.45479*T', '2251.3-2.6733*T', '492.7'] },
    FCC_A1: { 'AG,CU': ['33819.1-8.1236*T', '-5601.9+1.32997*T'] },
  },
};
