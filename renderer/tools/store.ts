import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { Tool } from '../../core/gcode/start.ts';
import { MAX_TOOL_FILE_BYTES, readToolFile } from '../../core/tools/import.ts';
import { writeLinuxCncTable } from '../../core/tools/linuxcnc-table.ts';
import { toolsOfJob, toolTableOf } from '../../core/tools/table.ts';
import { writeToolCsv } from '../../core/tools/tool-csv.ts';
import type { ToolFile } from '../../core/tools/tool-file.ts';
import { useMessageStore } from '../app/message-store.ts';
import { usePageStore } from '../app/page-store.ts';
import { downloadText } from '../common/download.ts';
import { useConnectionStore } from '../connection/store.ts';
import { SPREADSHEET_LOCALE } from '../jobs/locale.ts';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';

/** What the form starts from. */
export interface Draft {
  readonly tool: Tool;
  readonly isNew: boolean;
}

export const useToolsStore = defineStore('tools', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const messages = useMessageStore();
  const page = usePageStore();
  const units = useUnitsStore();

  // Each status brings a new list, and through its text only a real change gets further.
  const changedJson = computed(() => JSON.stringify(machine.status?.changedTools ?? []));
  const table = computed(() => toolTableOf(machine.profile?.tools ?? [], JSON.parse(changedJson.value) as Tool[]));
  const inSpindle = computed(() => machine.status?.tool ?? 0);
  const ofJob = computed(() => toolsOfJob(connection.latest.analysis?.toolChanges ?? [], table.value));
  const draft = shallowRef<Draft>();
  const importing = shallowRef<{ readonly name: string; readonly file: ToolFile }>();

  function add(number?: number, comment = ''): void {
    let free = 1;
    for (const tool of table.value) if (tool.number === free) free++;
    draft.value = { tool: { number: number ?? free, offset: [0, 0, 0], diameter: 0, comment }, isNew: true };
  }

  function save(tools: readonly Tool[]): Promise<boolean> {
    return connection.send({ type: 'setTools', tools: [...tools] });
  }

  async function read(file: File): Promise<void> {
    if (file.size > MAX_TOOL_FILE_BYTES)
      return messages.show('refusal', `${file.name} is too large to be a tool table.`);
    const bytes = await file.arrayBuffer().catch(() => undefined);
    if (!bytes) return messages.show('refusal', `${file.name} could not be read. Check that it is still there.`);
    draft.value = undefined;
    importing.value = { name: file.name, file: readToolFile(file.name, new Uint8Array(bytes)) };
    page.current = 'Tools';
  }

  function exportAs(format: 'csv' | 'tbl'): void {
    const name = `${machine.profile?.name}-tools.${format}`;
    if (format === 'tbl') downloadText(name, writeLinuxCncTable(table.value), 'application/octet-stream');
    else downloadText(name, writeToolCsv(table.value, units.name, SPREADSHEET_LOCALE.decimalMark), 'text/csv');
  }

  return {
    table,
    inSpindle,
    ofJob,
    draft,
    importing,
    add,
    edit: (tool: Tool) => void (draft.value = { tool, isNew: false }),
    save,
    remove: (tool: number) => connection.send({ type: 'removeTool', tool }),
    putInSpindle: (tool: number) => void connection.send({ type: 'setToolInSpindle', tool }),
    measure: () => void connection.send({ type: 'probe', request: { routine: 'toolLength' } }),
    read,
    exportAs,
  };
});
