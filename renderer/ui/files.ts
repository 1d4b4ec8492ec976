import { type Cell, csvText } from '#core/language/text/csv.ts';
import { bridge } from '../bridge.ts';
import { toast } from './notices.ts';

/** A title as a file name that every platform accepts. */
export function fileNameOf(title: string, extension: string): string {
  const stem = title.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '');
  return `${stem.slice(0, 80) || 'untitled'}.${extension}`;
}

export function saveText(name: string, text: string): Promise<boolean> {
  return bridge.saveFile(name, new TextEncoder().encode(text));
}

/** The byte-order mark makes spreadsheets read units such as µm as UTF-8. */
export function saveCsv(title: string, rows: readonly (readonly Cell[])[]): Promise<boolean> {
  return saveText(fileNameOf(title, 'csv'), `\ufeff${csvText(rows)}`);
}

export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  toast('Copied to the clipboard.');
}

/** Asks for a file. `accept` is like `.json,.txt`. Undefined if the user cancels. */
export function pickFile(accept: string): Promise<File | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(input.files?.[0]);
    input.click();
  });
}
