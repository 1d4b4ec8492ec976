import { Strip, type StripPlan } from './strip.ts';

export const createMember = (plan: StripPlan): Strip => new Strip(plan);
