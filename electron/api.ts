import type * as Electron from 'electron';
import type { MachineStatus } from '../core/control/status.ts';
import type { Greeting } from '../core/service/launcher-link.ts';
import type { Command } from '../core/service/protocol/messages.ts';

/** All that the shell uses of Electron. */
export type ElectronApi = Pick<
  typeof Electron,
  'app' | 'BrowserWindow' | 'dialog' | 'Menu' | 'Notification' | 'powerSaveBlocker'
>;

/** All that the shell asks of the service. Each rejects with a reason fit for the operator. */
export interface ServiceAccess {
  /** Resolves to the screen's URL. */
  startOrFind(dataFolder: string): Promise<string>;
  greet(url: string): Promise<Greeting>;
  follow(url: string, onStatus: (status: MachineStatus | undefined) => void): void;
  command(url: string, command: Command): Promise<void>;
}
