import { basename, dirname, extname, join } from 'node:path';
import { asProblem, Failure } from '#native/files/storage/failure.ts';
import { writeWhole } from '#native/files/storage/files.ts';
import type { Platform } from './platform.ts';

/** The native dialogs. Only through these does a path outside the projects get used. */
export class Dialogs {
  private readonly platform: Platform;
  private lastFolder?: string;
  private openCount = 0;

  constructor(platform: Platform) {
    this.platform = platform;
  }

  get isOpen(): boolean {
    return this.openCount > 0;
  }

  async showError(error: unknown): Promise<void> {
    const { place, cause, remedy } = asProblem(error);
    await this.whileOpen(
      this.platform.dialog.message({ type: 'error', message: cause, detail: `${place}\n${remedy}`.trim() }),
    );
  }

  showLostPage(reason: string): Promise<void> {
    const remedy = 'Runs go on, and your edits are saved. Quit Liquidus and start it again.';
    return this.showError(new Failure({ place: '', cause: `The window has failed twice (${reason}).`, remedy }));
  }

  async saveFile(suggestedName: unknown, bytes: unknown): Promise<boolean> {
    if (typeof suggestedName !== 'string' || !(bytes instanceof Uint8Array)) return false;
    const name = basename(suggestedName.replace(/[\\/:*?"<>|\p{Cc}]/gu, '-'));
    const extension = extname(name).slice(1);
    const { canceled, filePath } = await this.whileOpen(
      this.platform.dialog.save({
        defaultPath: join(this.lastFolder ?? this.platform.app.getPath('documents'), name),
        filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      }),
    );
    if (canceled) return false;
    this.lastFolder = dirname(filePath);
    return writeWhole(filePath, bytes).then(
      () => true,
      (error) => this.showError(error).then(() => false),
    );
  }

  async chooseFolder(defaultPath: string): Promise<string | undefined> {
    const title = 'Open a project or a run';
    const { canceled, filePaths } = await this.whileOpen(
      this.platform.dialog.open({
        title,
        defaultPath,
        properties: ['openDirectory'],
      }),
    );
    return canceled ? undefined : filePaths[0];
  }

  confirmDiscard(): boolean {
    const answer = this.platform.dialog.messageNow({
      type: 'warning',
      message: 'The last edits could not be saved.',
      detail: 'To keep them, go back and export the case file.',
      buttons: ['Discard Them', 'Go Back'],
      defaultId: 1,
      cancelId: 1,
    });
    return answer === 0;
  }

  async confirmQuit(runs: number): Promise<boolean> {
    const { response } = await this.whileOpen(
      this.platform.dialog.message({
        type: 'question',
        message: runs === 1 ? 'A run is still going.' : `${runs} runs are going or waiting.`,
        detail: 'Quitting pauses with a checkpoint. You can resume next time.',
        buttons: ['Pause and Quit', 'Keep Running'],
        defaultId: 1,
        cancelId: 1,
      }),
    );
    return response === 0;
  }

  confirmNoSandbox(): boolean {
    const answer = this.platform.dialog.messageNow({
      type: 'warning',
      message: 'Liquidus was started without its sandbox.',
      detail:
        'An AppImage does that where the system restricts user namespaces, as AppArmor does from Ubuntu 24.04 on. ' +
        'Without the sandbox, a harmful file that breaks into the window can reach all your files. ' +
        'To keep it, install the .deb, or use "liquidus serve --open".',
      buttons: ['Go On Without It', 'Quit'],
      defaultId: 1,
      cancelId: 1,
    });
    return answer === 0;
  }

  private whileOpen<Answer>(dialog: Promise<Answer>): Promise<Answer> {
    this.openCount++;
    return dialog.finally(() => this.openCount--);
  }
}
