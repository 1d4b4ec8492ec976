import type { Settings } from '../parameters.ts';
import type { Discretisation } from './discretisation.ts';
import { ISOTROPIC } from './isotropic.ts';
import { PLAIN } from './plain.ts';

export const SCHEMES: Record<Settings['solver']['scheme'], Discretisation> = { isotropic: ISOTROPIC, plain: PLAIN };
