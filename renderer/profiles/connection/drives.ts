import type { Component } from 'vue';
import type { MachineStatus } from '../../../core/control/status.ts';
import SimulatorDrive from './SimulatorDrive.vue';

export interface DriveKind {
  readonly name: string;
  readonly detail: string;
  readonly isInUse: (status: MachineStatus) => boolean;
  /** Its settings and controls. */
  readonly panel: Component;
}

/** What Fairpath can send motion to. */
export const DRIVES: readonly DriveKind[] = [
  { name: 'Simulator', detail: 'No real machine', isInUse: ({ simulated }) => simulated, panel: SimulatorDrive },
];
