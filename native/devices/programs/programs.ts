import { type ChildProcess, execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { scriptPath } from '#native/scripts.ts';

export interface ProgramOptions {
  /** For its standard input. */
  input?: string;
  /** In milliseconds. */
  timeout?: number;
  env?: NodeJS.ProcessEnv;
}

export interface ProgramOutput {
  stdout: string;
  stderr: string;
}

export interface ProgramRequest {
  id: number;
  command: string;
  args: string[];
  options: ProgramOptions;
}

export interface ProgramEnd extends ProgramOutput {
  id: number;
  failure?: { message: string; code?: string | number | null; signal?: string | null; killed?: boolean };
}

export function runHere({ id, command, args, options: { input, ...options } }: ProgramRequest): Promise<ProgramEnd> {
  return new Promise((resolve) => {
    const child = execFile(command, args, { ...options, windowsHide: true }, (error, stdout, stderr) => {
      const failure = error && { message: error.message, code: error.code, signal: error.signal, killed: error.killed };
      resolve({ id, stdout, stderr, failure: failure ?? undefined });
    });
    child.stdin?.on('error', () => {}).end(input);
  });
}

let deputy: ChildProcess | undefined;
const awaited = new Map<number, (end: ProgramEnd) => void>();
let requests = 0;

function settle(end: ProgramEnd): void {
  awaited.get(end.id)?.(end);
  awaited.delete(end.id);
  if (awaited.size === 0) deputy?.channel?.unref();
}

function giveUp(id: number): void {
  const message = 'The process that starts programs for this rank has ended.';
  settle({ id, stdout: '', stderr: message, failure: { message } });
}

/**
 * From now on another process starts our programs. Some fabrics do not survive a fork after MPI_Init, and what a rank
 * must compile is known only then.
 */
export async function appointDeputy(): Promise<void> {
  deputy = fork(scriptPath('deputy'), { execArgv: [], stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
  await once(deputy, 'spawn');
  deputy.on('message', settle).on('disconnect', () => [...awaited.keys()].forEach(giveUp));
  deputy.unref();
  deputy.channel?.unref();
}

/** Like a promised `execFile`, and the only way in which code that a rank runs may start a program. */
export async function runProgram(
  command: string,
  args: string[],
  options: ProgramOptions = {},
): Promise<ProgramOutput> {
  const request = { id: requests++, command, args, options: { env: { ...process.env }, ...options } };
  const { stdout, stderr, failure } = await (deputy ? runThrough(deputy, request) : runHere(request));
  if (failure) throw Object.assign(new Error(failure.message), failure, { stdout, stderr });
  return { stdout, stderr };
}

function runThrough(other: ChildProcess, request: ProgramRequest): Promise<ProgramEnd> {
  return new Promise((resolve) => {
    awaited.set(request.id, resolve);
    other.channel?.ref();
    other.send(request, (error) => error && giveUp(request.id));
  });
}
