// Unsaved edits, kept in the browser so that they outlast a reload. A keystroke writes only the changes, however long
// the text that they apply to.
import type { Dialect } from '../../core/gcode/start.ts';

export interface Original {
  readonly name: string;
  /** As `ProgramText`. */
  readonly text: Uint8Array;
  readonly dialect: Dialect | undefined;
}

export interface Edits {
  readonly name: string;
  /** A CodeMirror change set, as JSON. */
  readonly changes: unknown;
}

const TABLE = 'draft';
let database: Promise<IDBDatabase> | undefined;

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openTable(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  if (!database) {
    const request = indexedDB.open('fairpath', 1);
    request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
    database = resultOf(request);
  }
  return (await database).transaction(TABLE, mode).objectStore(TABLE);
}

async function write(change: (table: IDBObjectStore) => void): Promise<void> {
  const table = await openTable('readwrite');
  change(table);
  table.transaction.commit();
  return new Promise((resolve, reject) => {
    table.transaction.oncomplete = () => resolve();
    table.transaction.onabort = () => reject(table.transaction.error);
  });
}

/** Each window has a draft of its own, and keeps this key through a reload. */
function keyOf(part: 'original' | 'edits'): string[] {
  const id = sessionStorage.getItem(TABLE) ?? crypto.randomUUID();
  sessionStorage.setItem(TABLE, id);
  return [id, part];
}

/** Known at once, so that Cycle start is refused while the draft is still being read. */
export function hasDraft(): boolean {
  return sessionStorage.getItem(TABLE) !== null;
}

/** The original is needed only the first time. */
export function keepDraft(edits: Edits, original?: Original): Promise<void> {
  const [editsKey, originalKey] = [keyOf('edits'), keyOf('original')];
  return write((table) => {
    if (original) table.put(original, originalKey);
    table.put(edits, editsKey);
  });
}

export async function forgetDraft(): Promise<void> {
  if (!hasDraft()) return;
  const keys = [keyOf('edits'), keyOf('original')];
  sessionStorage.removeItem(TABLE);
  return write((table) => keys.forEach((key) => table.delete(key)));
}

export async function readDraft(): Promise<{ original: Original; edits: Edits }> {
  const table = await openTable('readonly');
  const [original, edits] = await Promise.all([
    resultOf(table.get(keyOf('original'))),
    resultOf(table.get(keyOf('edits'))),
  ]);
  if (!original || !edits) throw new Error('the window was reloaded before they were stored');
  return { original, edits };
}
