// An EtherCAT bus in the operator's words.
import type { RealTime, ServoState } from '../../../core/control/bus-status.ts';
import type { InterfaceChoice } from '../../../core/service/protocol/bus.ts';
import type { InputState } from '../inputs.ts';

const LINKS = { up: 'Cable in', noCable: 'No cable', down: 'Switched off' };

export function describeInterface({ link, carriesNetwork, isVirtual }: InterfaceChoice): string {
  if (carriesNetwork) return 'On a network';
  return isVirtual ? 'Virtual' : LINKS[link];
}

export function adviceOnInterface(choice: InterfaceChoice | undefined): string | undefined {
  if (choice === undefined) return undefined;
  const { name, link, carriesNetwork } = choice;
  if (carriesNetwork) {
    return `${name} carries this computer's network. A bus needs a port of its own: other traffic delays its frames, and a scan here would reach the whole network.`;
  }
  if (link === 'down') return `${name} is switched off. Run "sudo ip link set ${name} up" in a terminal.`;
  return link === 'noCable' ? `Nothing is plugged into ${name}, or the first device has no power.` : undefined;
}

export const UNKNOWN: InputState = { words: 'Unknown', tone: undefined };

export const SERVO_STATES: Readonly<Record<ServoState, InputState>> = {
  notReady: { words: 'Not ready', tone: 'caution' },
  switchOnDisabled: { words: 'Disabled', tone: 'neutral' },
  ready: { words: 'Not enabled', tone: 'neutral' },
  switchedOn: { words: 'Switched on', tone: 'neutral' },
  enabled: { words: 'Enabled', tone: 'go' },
  quickStop: { words: 'Quick stop', tone: 'caution' },
  faultReaction: { words: 'Fault, stopping', tone: 'danger' },
  fault: { words: 'Fault', tone: 'danger' },
};

export function grantsOf({ hasPriority, hasLockedMemory, hasRealTimeKernel }: RealTime): InputState[] {
  const grants = [
    [hasPriority, 'Real-time priority'],
    [hasLockedMemory, 'Locked memory'],
    [hasRealTimeKernel, 'Real-time kernel'],
  ] as const;
  return grants.map(([has, words]) =>
    has ? { words, tone: 'go' } : { words: `No ${words.toLowerCase()}`, tone: 'caution' },
  );
}

/** To three digits at most. */
export function formatShortTime(seconds: number): string {
  const microseconds = Number((seconds * 1e6).toPrecision(3));
  return microseconds < 1000 ? `${Math.round(microseconds)} µs` : `${microseconds / 1000} ms`;
}
