import type { Store } from '../../store/store.ts';
import type { OperatorLog } from '../operator-log/operator-log.ts';
import type { LiveMachine } from '../live-machine.ts';
import type { Records } from '../records.ts';
import type { Audience } from '../server/clients.ts';

/** Why a command was refused, in the operator's words; undefined if it was carried out. */
export type Refusal = string | undefined;

/** What the desks share. Each desk serves one family of commands. */
export interface Workplace {
  readonly store: Store;
  readonly records: Records;
  readonly audience: Audience;
  readonly operatorLog: OperatorLog;
  /** The one in use just now. */
  machine(): LiveMachine;
}
