// Chromium's File System Access API, whose handles let a page read a file again after it has changed.
import { IS_IN_SHELL } from '../connection/shell.ts';

interface WithPicker {
  showOpenFilePicker?(options: { id: string }): Promise<FileSystemFileHandle[]>;
}

interface WithHandle {
  getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
}

export interface ChosenFile {
  readonly file: File;
  readonly handle: FileSystemFileHandle;
}

/** 'unavailable' where the browser has no such dialog, or does not allow it. */
export async function pickFile(): Promise<ChosenFile | 'cancelled' | 'unavailable'> {
  const browser = window as WithPicker;
  if (IS_IN_SHELL || !browser.showOpenFilePicker) return 'unavailable';
  try {
    const [handle] = await browser.showOpenFilePicker({ id: 'programs' });
    return { handle, file: await handle.getFile() };
  } catch (error) {
    return error instanceof DOMException && error.name === 'AbortError' ? 'cancelled' : 'unavailable';
  }
}

/** To be called during the drop event itself. */
export async function droppedHandle({ items }: DataTransfer): Promise<FileSystemFileHandle | undefined> {
  const item = [...items].find(({ kind }) => kind === 'file') as WithHandle | undefined;
  const handle = IS_IN_SHELL ? undefined : await item?.getAsFileSystemHandle?.().catch(() => undefined);
  return handle?.kind === 'file' ? (handle as FileSystemFileHandle) : undefined;
}
