import { MAX_MACRO_FILE_BYTES, readMacroFile, type MacroFile } from '../../core/macros/macro-file.ts';
import { usePageStore } from '../app/page-store.ts';
import { useSetUpStore } from './store.ts';

async function read(file: File): Promise<MacroFile> {
  const refused = (why: string): MacroFile => ({ macros: [], faults: [`${file.name} ${why}`], warnings: [] });
  if (file.size > MAX_MACRO_FILE_BYTES) return refused('is too large to be a file of macros');
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return refused('could not be read; check that it is still there');
  return readMacroFile(file.name, new Uint8Array(bytes));
}

/** Shows what importing them would do. */
export async function offerMacroFiles(files: readonly File[]): Promise<void> {
  const setUp = useSetUpStore();
  setUp.macroFiles = await Promise.all(files.map(read));
  setUp.subject = 'Macros';
  usePageStore().current = 'Set-up';
}
