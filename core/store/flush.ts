// A file's name survives a power cut only once its folder has been flushed too. Windows has no such call, and needs none.
import { closeSync, fsyncSync, openSync, renameSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';

export async function flushFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

export function flushFolderSync(folder: string): void {
  if (process.platform !== 'win32') flushSync(folder, 'r');
}

/** After a power cut at any instant, `file` is either as it was or the whole draft. */
export function putInPlace(draft: string, file: string): void {
  flushSync(draft, 'r+');
  renameSync(draft, file);
  flushFolderSync(dirname(file));
}

function flushSync(path: string, flags: string): void {
  const descriptor = openSync(path, flags);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
