import type { Settings } from '../parameters.ts';
import { ISOTROPIC } from './isotropic.ts';
import { PLAIN } from './plain.ts';
import type { Scheme } from './discretisation.ts';

export const SCHEMES: Record<Settings['solver']['scheme'], Scheme> = { isotropic: ISOTROPIC, plain: PLAIN };
