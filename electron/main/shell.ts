import { stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import type { IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import type { ServiceEvent } from '#core/api/api.ts';
import { InputError, type Problem } from '#core/errors.ts';
import { MAX_CASE_BYTES, parseCaseFile } from '#core/project/case-file.ts';
import { readWhole } from '#native/files/storage/files.ts';
import { CHANNELS } from '../preload/channels.ts';
import type { Services } from '../services/index.ts';
import { pathsNamed } from './arguments.ts';
import { Dialogs } from './dialogs.ts';
import { menuTemplate } from './menu.ts';
import type { Platform, Window } from './platform.ts';
import { Quitting } from './quitting.ts';
import { confine, declareScheme, isFromOurPage, PAGE_ADDRESS, servePage } from './security.ts';

export interface ShellFiles {
  page: string;
  preload: string;
  /** The command line, which may name case files, projects or runs to open. */
  args: string[];
}

const FOLDER_FILES = ['project.json', 'run.json'];
/** A page that dies again this soon after a reload is not reloaded, or it would go round for ever. */
const RELOAD_MILLISECONDS = 10_000;
/** Under Wayland a hidden window may never paint, and so never be ready to show (electron/electron#48859). */
const SHOW_MILLISECONDS = 1500;
const handedOver = z.object({ paths: z.array(z.string()) }).catch({ paths: [] });

/** One window on the services, and the life cycle of the app. */
class Shell {
  private readonly platform: Platform;
  private readonly services: Services;
  private readonly files: ShellFiles;
  private readonly dialogs: Dialogs;
  private window?: Window;
  /** Requests that came before the page listened. Undefined while it does. */
  private undelivered?: ServiceEvent[] = [];
  private readonly quitting: Quitting;
  private reloadedAt = -Infinity;
  private sleepBlocker?: number;

  constructor(platform: Platform, services: Services, files: ShellFiles) {
    this.platform = platform;
    this.services = services;
    this.files = files;
    this.dialogs = new Dialogs(platform);
    this.quitting = new Quitting(platform, services, this.dialogs);
  }

  async start(paths: string[]): Promise<void> {
    const { app } = this.platform;
    declareScheme(this.platform);
    // macOS may send this before the app is ready.
    app.on('open-file', (event, path) => {
      event.preventDefault();
      void app.whenReady().then(() => this.open([path]));
    });
    await app.whenReady();
    // An AppImage's own starter adds this switch, with no word, wherever the sandbox would not work.
    const isUnconfined = app.isPackaged && this.files.args.includes('--no-sandbox');
    if (isUnconfined && !this.dialogs.confirmNoSandbox()) return app.quit();
    servePage(this.platform, this.files.page);
    this.answerPage();
    this.services.subscribe((event) => this.forward(event));
    app.on('activate', () => this.showWindow());
    // Chromium reorders a second start's arguments and adds its own, so that start sends the paths itself.
    app.on('second-instance', (_event, _args, _folder, data) => void this.open(handedOver.parse(data).paths));
    await Promise.all([this.refreshMenu(), this.open(paths)]);
  }

  private answerPage(): void {
    const { ipcMain } = this.platform;
    const handle = (channel: string, answer: (...args: unknown[]) => Promise<unknown>): void =>
      ipcMain.handle(channel, async (event: IpcMainInvokeEvent, ...args) => {
        if (!isFromOurPage(event)) throw new Error('Only the page of Liquidus may call.');
        return answer(...args);
      });
    handle(CHANNELS.call, async (method, input) => {
      const reply = await this.services.call(method, input);
      if (['projects.open', 'projects.create', 'projects.rename'].includes(method as string)) void this.refreshMenu();
      return reply;
    });
    handle(CHANNELS.saveFile, (name, bytes) => this.dialogs.saveFile(name, bytes));
    handle(CHANNELS.chooseProject, async () => {
      const folder = await this.dialogs.chooseFolder(this.services.workspace.folder);
      return folder && this.adopt(folder);
    });
    ipcMain.on(CHANNELS.listening, (event) => {
      if (!isFromOurPage(event)) return;
      const requests = this.undelivered ?? [];
      this.undelivered = undefined;
      for (const request of requests) this.request(request);
    });
  }

  private showWindow(): void {
    if (!this.window) return this.createWindow();
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }

  private createWindow(): void {
    if (this.quitting.isAgreed) return;
    const window = this.platform.createWindow({
      title: 'Liquidus',
      width: 1440,
      height: 900,
      minWidth: 1024,
      minHeight: 640,
      show: false,
      webPreferences: {
        preload: this.files.preload,
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        // It would download dictionaries.
        spellcheck: false,
      },
    });
    this.window = window;
    confine(this.platform, window.webContents);
    const show = (): void => {
      clearTimeout(overdue);
      window.off('ready-to-show', show);
      window.show();
    };
    const overdue = setTimeout(show, SHOW_MILLISECONDS);
    window.on('ready-to-show', show);
    this.quitting.watch(window);
    window.on('closed', () => {
      clearTimeout(overdue);
      this.window = undefined;
      this.undelivered = [];
    });
    window.webContents.on('render-process-gone', (_, { reason }) => {
      if (reason === 'clean-exit') return;
      this.undelivered ??= [];
      if (performance.now() - this.reloadedAt < RELOAD_MILLISECONDS) return void this.dialogs.showLostPage(reason);
      this.reloadedAt = performance.now();
      window.webContents.reload();
    });
    window.loadURL(PAGE_ADDRESS).catch((error) => this.dialogs.showError(error));
  }

  private forward(event: ServiceEvent): void {
    if (this.window && !this.window.isDestroyed()) this.window.webContents.send(CHANNELS.event, event);
    const { powerSaveBlocker } = this.platform;
    if (this.services.queue.size > 0) this.sleepBlocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (this.sleepBlocker !== undefined) {
      powerSaveBlocker.stop(this.sleepBlocker);
      this.sleepBlocker = undefined;
    }
  }

  /** Something that the user asked for, which must reach a page even if none is there yet. */
  private request(event: ServiceEvent): void {
    if (!this.window) this.createWindow();
    if (this.undelivered) this.undelivered.push(event);
    else this.forward(event);
  }

  private async adopt(path: string): Promise<string | undefined> {
    const folder = FOLDER_FILES.includes(basename(path)) ? dirname(path) : path;
    try {
      const project = await this.services.projects.adopt(folder);
      this.platform.app.addRecentDocument(folder);
      return project;
    } catch (error) {
      await this.dialogs.showError(error);
      return undefined;
    }
  }

  private async openPath(path: string): Promise<void> {
    if ((await stat(path)).isFile() && !FOLDER_FILES.includes(basename(path))) {
      const warnings: Problem[] = [];
      const settings = parseCaseFile(await readWhole(path, MAX_CASE_BYTES), path, (doubt) => warnings.push(doubt));
      this.request({ type: 'open-case', case: settings, ...(warnings.length > 0 && { warnings }) });
      return this.platform.app.addRecentDocument(path);
    }
    const project = await this.adopt(path);
    if (project) this.request({ type: 'open-project', project });
  }

  private async open(paths: string[]): Promise<void> {
    this.showWindow();
    for (const path of paths) await this.openPath(path).catch((error) => this.dialogs.showError(error));
  }

  private async refreshMenu(): Promise<void> {
    const { name, app, shell, setMenu } = this.platform;
    const { projects, workspace } = this.services;
    const showWorkspace = async (): Promise<void> => {
      await workspace.create();
      const refusal = await shell.openPath(workspace.folder);
      if (refusal) throw new InputError(workspace.folder, refusal, 'Open the folder in your file manager.');
    };
    // On macOS the menu stays alive while a dialog is open.
    const fromMenu = (event: ServiceEvent): void => void (this.dialogs.isOpen || this.request(event));
    setMenu(
      menuTemplate({
        isMac: name === 'darwin',
        isPackaged: app.isPackaged,
        recent: await projects.list().catch(() => []),
        command: (command) => fromMenu({ type: 'menu', command }),
        open: (project) => fromMenu({ type: 'open-project', project }),
        showWorkspace: () => void showWorkspace().catch((error) => this.dialogs.showError(error)),
      }),
    );
  }
}

/** A second start only brings the first one's window forward, with what it was asked to open. */
export async function startShell(platform: Platform, services: Services, files: ShellFiles): Promise<void> {
  const paths = pathsNamed(files.args, process.cwd(), platform.app.isPackaged);
  if (platform.app.requestSingleInstanceLock({ paths })) await new Shell(platform, services, files).start(paths);
  else platform.app.quit();
}
