// The file that the open program came from. The service watches one that a launcher named; this page watches one that
// was chosen or dropped here.
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { digestOf, FileWatch, LOOK_PERIOD_MS, STILL_CHANGING } from '../../core/jobs/file-watch.ts';
import { useMessageStore } from '../app/message-store.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from './store.ts';

/** Hashing a larger file would stall the page, so any save of one counts as a change. */
const MAX_HASHED_BYTES = 8 * 2 ** 20;

interface Source {
  readonly file: File;
  /** Only a handle lets the page read the file again. */
  readonly reader?: { readonly handle: FileSystemFileHandle; readonly watch: FileWatch<File> };
  programId?: number;
}

const stampOf = ({ size, lastModified }: File): string => `${size} ${lastModified}`;

async function identify(file: File): Promise<string> {
  return file.size > MAX_HASHED_BYTES ? stampOf(file) : digestOf(await file.arrayBuffer());
}

async function readerOf(file: File, handle: FileSystemFileHandle): Promise<Source['reader']> {
  const read = (): Promise<File> => handle.getFile();
  const stamp = (): Promise<string | undefined> => read().then((now) => (now.size > 0 ? stampOf(now) : undefined));
  // A file that cannot be read any more has changed already.
  const opened = await identify(file).catch(() => '');
  return { handle, watch: new FileWatch({ stamp, read, identify }, opened) };
}

/** A File is a snapshot, which the browser refuses to read once the file has been written to. */
function isOutdated(file: File): Promise<boolean> {
  return file
    .slice(0, 1)
    .arrayBuffer()
    .then(
      () => false,
      (error: unknown) => error instanceof DOMException && error.name === 'NotReadableError',
    );
}

export const useSourceStore = defineStore('source', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const messages = useMessageStore();
  const program = useProgramStore();
  let source: Source | undefined;
  const seenHere = ref<'reload' | 'reopen'>();
  const isDeclined = ref(false);

  const change = computed(() => (connection.latest.hasFileChanged ? 'reload' : seenHere.value));
  const isBusy = computed(() => machine.inJob || machine.status?.manual !== undefined);
  /** Whether the file can be read again from here, or has to be chosen again. It waits while the machine works. */
  const offer = computed(() => (isDeclined.value || isBusy.value || program.opening ? undefined : change.value));
  watch(change, () => (isDeclined.value = false));

  async function open(file: File, handle?: FileSystemFileHandle): Promise<void> {
    if (!(await program.openFile(file))) return;
    forget();
    source = { file, reader: handle && (await readerOf(file, handle)) };
  }

  function forget(): void {
    source = seenHere.value = undefined;
  }

  async function look(): Promise<void> {
    const watched = source;
    if (!watched || isBusy.value || program.opening) return;
    watched.programId ??= program.open?.id;
    if (program.open?.name !== watched.file.name || program.open.id !== watched.programId) return forget();
    await watched.reader?.watch.look();
    const hasChanged = watched.reader?.watch.hasChanged ?? (await isOutdated(watched.file));
    if (source === watched) seenHere.value = hasChanged ? (watched.reader ? 'reload' : 'reopen') : undefined;
  }
  window.setInterval(() => void look(), LOOK_PERIOD_MS);

  async function reload(): Promise<void> {
    if (connection.latest.hasFileChanged) return program.reload();
    const reader = source?.reader;
    const file = await reader?.watch.readChange();
    return file ? open(file, reader?.handle) : messages.show('refusal', STILL_CHANGING);
  }

  return { offer, open, reload, decline: () => void (isDeclined.value = true) };
});
