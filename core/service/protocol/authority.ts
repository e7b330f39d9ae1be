// One window commands the machine. The others watch, and can only stop it.
import type { Command } from './messages.ts';

export const ONLY_WATCHING = 'This window only watches: another is in command. Take command first.';
export const JOG_IN_OTHER_WINDOW = 'The other window is jogging. Take command once the jog has ended.';

/** These stop something, only read, or stand for a switch on the machine. Not preferences: the units are every window's. */
const FROM_ANY_WINDOW: ReadonlySet<Command['type']> = new Set([
  'feedHold',
  'stop',
  'stopSpindle',
  'simulateInput',
  'takeCommand',
  'listRuns',
  'readRunStart',
  'readThumbnail',
  'listPorts',
  'listInterfaces',
  'makeSupportBundle',
]);

export function isForAnyWindow(type: Command['type']): boolean {
  return FROM_ANY_WINDOW.has(type);
}

/** Anyone may press the emergency stop, but not release it. */
export function mayWatcherSend(command: Command): boolean {
  return command.type === 'simulateEmergencyStop' ? command.pressed : isForAnyWindow(command.type);
}
