import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import type { Restart, StartState } from '../../core/gcode/start.ts';
import type { ProgramRecord } from '../../core/service/protocol/messages.ts';
import { PagedLines } from '../../core/service/protocol/text-pages.ts';
import { useMessageStore } from '../app/message-store.ts';
import { usePageStore } from '../app/page-store.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useEditorStore } from '../editor/store.ts';
import { useJobsStore } from '../jobs/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useUpload } from './upload.ts';

export const useProgramStore = defineStore('program', () => {
  const connection = useConnectionStore();
  const editor = useEditorStore();
  const jobs = useJobsStore();
  const machine = useMachineStore();
  const messages = useMessageStore();
  const page = usePageStore();
  const upload = useUpload();

  const open = computed(() => connection.latest.program);
  const analysis = computed(() => connection.latest.analysis);
  const examples = computed(() => connection.latest.examples);
  const lines = computed(() => (open.value ? new PagedLines(open.value) : []));
  const findings = computed(() => analysis.value?.findings ?? []);
  const analysing = computed(() => {
    const stage = analysis.value?.stage ?? 'reading';
    return open.value !== undefined && (stage === 'reading' || stage === 'planning');
  });
  /** The name of the program that is on its way to the service. */
  const opening = ref<string>();

  const machineRefusal = computed(() => {
    if (connection.refusal) return connection.refusal;
    if (machine.inJob) return 'A job is under way. Let it finish, or stop it, before changing the program.';
    return opening.value === undefined ? undefined : `Wait until ${opening.value} is open.`;
  });

  /** Why the open program cannot be changed. */
  const refusal = computed(() => machineRefusal.value ?? (editor.isUnsaved ? editor.startRefusal : undefined));

  /** Why the program on the screen is not one to start. */
  const notReady = computed(() => {
    if (opening.value !== undefined) return refusal.value;
    if (editor.startRefusal !== undefined) return editor.startRefusal;
    if (jobs.startRefusal !== undefined) return jobs.startRefusal;
    return analysis.value?.stage === 'refused' ? 'The program has a fault: see the list under its text.' : undefined;
  });

  async function bringIn(name: string, transfer: () => Promise<boolean>): Promise<boolean> {
    opening.value = name;
    try {
      return await transfer();
    } finally {
      opening.value = undefined;
    }
  }

  /** Resolves to whether it was opened. */
  async function load(name: string, transfer: () => Promise<boolean>): Promise<boolean> {
    if (refusal.value !== undefined) messages.show('refusal', refusal.value);
    const isOpened = refusal.value === undefined && (await bringIn(name, transfer));
    if (isOpened) page.current = 'Run';
    return isOpened;
  }

  function openFile(file: File): Promise<boolean> {
    return load(file.name, () => upload.open(file));
  }

  /** The one way past unsaved edits, since it saves them. */
  async function openEdited(file: File): Promise<boolean> {
    if (machineRefusal.value === undefined) return bringIn(file.name, () => upload.open(file));
    messages.show('refusal', machineRefusal.value);
    return false;
  }

  function openExample(name: string): Promise<boolean> {
    return load(name, () => connection.send({ type: 'openExample', name }));
  }

  function openStored({ id, name }: ProgramRecord): Promise<boolean> {
    return load(name, () => connection.send({ type: 'openStored', programId: id }));
  }

  /** Opens a run's own text, read as it was then, for a start from a line. */
  function resume(
    { id, name }: Pick<ProgramRecord, 'id' | 'name'>,
    restart: Restart,
    { dialect, blockDelete = false, method }: StartState,
  ): Promise<boolean> {
    return load(
      name,
      async () =>
        (open.value?.id === id || (await connection.send({ type: 'openStored', programId: id }))) &&
        (await connection.send({ type: 'setDialect', dialect: dialect ?? null })) &&
        (await connection.send({ type: 'setBlockDelete', enabled: blockDelete })) &&
        (await connection.send({ type: 'setMethod', choice: method ?? null })) &&
        connection.send({ type: 'setStartLine', ...restart }),
    );
  }

  /** From the file that the service watches. */
  async function reload(): Promise<void> {
    if (open.value) await load(open.value.name, () => connection.send({ type: 'reloadProgram' }));
  }

  function close(): void {
    void connection.send({ type: 'closeProgram' });
  }

  return {
    open,
    analysis,
    analysing,
    examples,
    lines,
    findings,
    opening,
    shareSent: upload.share,
    cancelOpening: upload.cancel,
    refusal,
    notReady,
    openFile,
    openEdited,
    openExample,
    openStored,
    resume,
    reload,
    close,
  };
});
