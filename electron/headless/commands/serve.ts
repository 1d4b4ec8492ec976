import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { Failure } from '#native/files/storage/failure.ts';
import { exists } from '#native/files/storage/files.ts';
import { createServices } from '../../services/index.ts';
import { pageFolder } from '../../services/page.ts';
import { defaultWorkspace } from '../../services/workspace.ts';
import { numberFrom, printAside, type Register } from '../command.ts';
import { startServer } from '../server.ts';

const OPENERS: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };

function openInBrowser(url: string): void {
  const [command, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
  const opener = spawn(command, [...args, url], { stdio: 'ignore', detached: true });
  opener.on('error', () => printAside('No browser could be started: open the address yourself.')).unref();
}

export const register: Register = (program) => {
  const command = program
    .command('serve')
    .description('give the app to a browser on this machine, or through an SSH tunnel')
    .option('--workspace <dir>', 'the folder of projects; nothing outside it is reached', defaultWorkspace())
    .option('--port <n>', 'the port on 127.0.0.1; 0 takes any free one', numberFrom(0, 65_535, 'whole number'), 0)
    .option('--open', 'open the address in the default browser');
  command.action(async ({ workspace, port, open }: { workspace: string; port: number; open?: boolean }) => {
    if (!(await exists(join(pageFolder(), 'index.html')))) {
      throw new Failure({ place: pageFolder(), cause: 'The page has not been built.', remedy: 'Run "npm run build".' });
    }
    const services = createServices({ workspace, confined: true });
    await services.workspace.create();
    const server = await startServer(services, pageFolder(), port);
    const { url } = server;
    let closing: Promise<void> | undefined;
    const close = (): unknown =>
      (closing ??= services
        .close()
        .then(server.close)
        .then(() => process.exit()));
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, close);
    // One line, since its reader cannot wait for the end of the output.
    process.stdout.write(`${command.optsWithGlobals().json ? JSON.stringify({ url }) : `Liquidus is at ${url}`}\n`);
    printAside(`Projects are in ${services.workspace.folder}. Ctrl-C pauses the runs and ends the server.`);
    if (open) openInBrowser(url);
  });
};
