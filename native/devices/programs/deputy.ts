// Starts programs for one rank, and ends with it.
import { type ProgramRequest, runHere } from './programs.ts';

// A scheduler signals every process of a job, and the rank decides what that means.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR2']) process.on(signal, () => {});
process.on('message', async (request: ProgramRequest) => process.send!(await runHere(request)));
process.on('disconnect', () => process.exit());
