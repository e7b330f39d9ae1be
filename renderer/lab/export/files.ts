import { writeCsv, type Cell } from '../../../core/jobs/csv.ts';
import type { MethodName } from '../../../core/methods/choice.ts';
import type { Traces } from '../../../core/methods/compare/traces.ts';
import { useMessageStore } from '../../app/message-store.ts';
import { downloadText } from '../../common/download.ts';
import { SPREADSHEET_LOCALE } from '../../jobs/locale.ts';
import type { Basis } from '../work/basis.ts';
import type { TracesRequest } from './traces-worker.ts';

const { decimalMark } = SPREADSHEET_LOCALE;

export function fileStemOf({ programName, lines }: Basis, subject: string): string {
  return `${programName.replace(/\.\w+$/, '')}${lines ? `-lines-${lines.first}-${lines.last}` : ''}-${subject}`;
}

export function saveRows(stem: string, rows: readonly (readonly Cell[])[]): void {
  downloadText(`${stem}.csv`, writeCsv(rows, decimalMark), 'text/csv');
}

export function saveTraces(basis: Basis, method: MethodName, traces: Traces): void {
  const worker = new Worker(new URL('./traces-worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<Blob>) => {
    worker.terminate();
    downloadText(`${fileStemOf(basis, `${method}-traces`)}.csv`, data, 'text/csv');
  };
  worker.onerror = ({ message }) => {
    worker.terminate();
    useMessageStore().show('refusal', `The traces could not be written: ${message || 'the code did not load'}.`);
  };
  const jointNames = basis.profile.joints.map(({ name }) => name);
  worker.postMessage({ traces, jointNames, decimalMark } satisfies TracesRequest);
}
