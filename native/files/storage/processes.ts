// What tells a process from a later one that was given its number.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { codeOf } from './failure.ts';

const ASKING_MILLISECONDS = 10_000;

function readProc(name: string): string | undefined {
  try {
    return process.platform === 'linux' ? readFileSync(`/proc/${name}`, 'utf8').trim() : undefined;
  } catch {
    return undefined;
  }
}

/** On Linux, new at each start of the machine. */
export const bootId = (): string | undefined => readProc('sys/kernel/random/boot_id');

/** On Linux, the clock ticks from the machine's start to that of a process. Undefined for one that has ended. */
export function startTicks(pid: number): string | undefined {
  const fields = readProc(`${pid}/stat`)?.split(') ').at(-1)!.split(' ');
  return fields?.[0] === 'Z' ? undefined : fields?.[19];
}

export function hasProcess(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** When a process started, in milliseconds since 1970, or NaN if the system does not say. Asking starts a program. */
export async function startTime(pid: number): Promise<number> {
  // Unlike Get-Process, this answers for the processes of other users too.
  const query = `(Get-CimInstance Win32_Process -Filter 'ProcessId=${pid}').CreationDate.ToUniversalTime().ToString('s')`;
  const [command, args, zone] =
    process.platform === 'win32'
      ? ['powershell.exe', ['-NoProfile', '-NonInteractive', '-Command', query], 'Z']
      : ['ps', ['-o', 'lstart=', '-p', String(pid)], ' UTC'];
  const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
  return promisify(execFile)(command, args, { env, timeout: ASKING_MILLISECONDS, windowsHide: true }).then(
    ({ stdout }) => Date.parse(stdout.trim() + zone),
    () => NaN,
  );
}
