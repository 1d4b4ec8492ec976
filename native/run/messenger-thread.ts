// The compute process's thread for dealing with its owner, which the main thread is too busy stepping to do well.
// It sends the messages, and ends the process once the owner has gone.
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { lineOf } from './protocol.ts';

const { owner, graceSeconds } = workerData as { owner: number; graceSeconds: number };
const parent = process.ppid;

function isOwned(): boolean {
  try {
    return process.kill(owner, 0) && process.ppid === parent;
  } catch {
    return false;
  }
}

const watch = setInterval(() => {
  if (isOwned()) return;
  clearInterval(watch);
  setTimeout(() => process.kill(process.pid, 'SIGKILL'), graceSeconds * 1000);
}, 500);

/** Waits while the pipe is full, and gives up if it is closed. */
async function write(bytes: Buffer): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(1, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      await sleep(1);
    }
  }
}

let written = Promise.resolve();
parentPort!.on('message', (message) => {
  written = written.then(() => write(Buffer.from(lineOf(message)))).then(() => parentPort!.postMessage('sent'));
});
