import type { Reference } from '#core/simulation/simulation.ts';

export const REFERENCES: Reference[] = [
  {
    authors: ['Furihata, D.'],
    year: 2001,
    title: 'A stable and conservative finite difference scheme for the Cahn-Hilliard equation',
  },
  {
    authors: ['Feng, X.', 'Prohl, A.'],
    year: 2004,
    title: 'Error analysis of a mixed finite element method for the Cahn-Hilliard equation',
  },
  {
    authors: ['Wells, G. N.', 'Garikipati, K.'],
    year: 2007,
    title: 'Analysis of a finite element formulation for modelling phase separation',
  },
  {
    authors: ['Bartels, S.', 'Müller, R.'],
    year: 2010,
    title:
      'A posteriori error controlled local resolution of evolving interfaces for generalized Cahn–Hilliard equations',
  },
  {
    authors: ['van der Zee, K. G.', 'Oden, J. T.', 'Prudhomme, S.', 'Hawkins-Daarud, A.'],
    year: 2011,
    title: 'Goal-oriented error estimation for Cahn–Hilliard models of binary phase transition',
    doi: '10.1002/num.20638',
  },
  { authors: ['Gräser, C.'], year: 2011, title: 'Convex minimization and phase field models' },
  {
    authors: ['Garai, G.', 'Mandal, B. C.'],
    year: 2021,
    title: 'Convergence of substructuring methods for the Cahn-Hilliard equation',
  },
  {
    authors: ['Tian, W.', 'Chen, Y.', 'Meng, Z.', 'Jia, H.'],
    year: 2022,
    title: 'The SCR-based adaptive finite element method for the Cahn-Hilliard equation (in Chinese)',
  },
];
