import { Command, CommanderError } from 'commander';
import { describeProblem, InputError, type Problem } from '#core/errors.ts';
import { failJob } from '#native/devices/mpi/job.ts';
import { asProblem, explained } from '#native/files/storage/failure.ts';
import { VERSION } from '#native/version.ts';
import { printAside } from './command.ts';
import { COMMANDS } from './commands/index.ts';

const program = new Command('liquidus')
  .description('Phase-field simulation of alloys')
  .version(VERSION)
  .option('--json', 'print the result as one JSON value')
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

const args = process.argv.slice(2);
// Only the command that is asked for is loaded, so that each starts quickly.
const asked = args.find((word) => !word.startsWith('-')) ?? '';
const loads = Object.hasOwn(COMMANDS, asked) ? [COMMANDS[asked]] : Object.values(COMMANDS);
for (const load of loads) (await load()).register(program);

// A reader that has seen enough, such as head, is no fault.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

function printJsonError(error: Problem): void {
  if (args.includes('--json')) process.stdout.write(`${JSON.stringify({ error }, undefined, 2)}\n`);
}

function announce(problem: Problem): void {
  printAside(`error: ${describeProblem(problem)}`);
  printJsonError(problem);
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    const cause = error.message.replace(/^error: /, '');
    if (error.exitCode !== 0) printJsonError({ place: '', cause, remedy: 'See "liquidus --help".' });
  } else {
    if (process.env.LIQUIDUS_DEBUG) console.error(error);
    const code = explained(error) instanceof InputError ? 2 : 1;
    await failJob(asProblem(error), code, announce);
  }
}
