import { joinJob } from '#native/devices/mpi/job.ts';
import { catchUp } from '#native/files/storage/newer.ts';
import { readRecord } from '#native/files/storage/record.ts';
import { printAside } from './command.ts';

const WAIT_MINUTES = 2;

/** A script that reads `series.csv` after a completed run knows nothing of newer copies, so the command waits a while. */
export async function awaitHeldFiles(folder: string): Promise<void> {
  if ((await joinJob(folder)).communicator.rank > 0) return;
  const behind = await catchUp(folder);
  if (behind.length === 0 || (await readRecord(folder)).status !== 'completed') return;
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit());
  const files = behind.map(({ file }) => file).join(' and ');
  printAside(
    `Waiting up to ${WAIT_MINUTES} minutes for ${files} to be closed. Ctrl-C ends the wait, and loses nothing.`,
  );
  const left = await catchUp(folder, 60 * WAIT_MINUTES);
  const later = 'Still held. The files catch up when Liquidus next reads this run.';
  printAside(left.length === 0 ? 'The files are up to date.' : later);
}
