import type { Component } from 'vue';
import EthercatDrive from './EthercatDrive.vue';
import GrblDrive from './GrblDrive.vue';
import type { ConnectionKind } from './kinds.ts';
import KlipperDrive from './KlipperDrive.vue';
import SimulatorDrive from './SimulatorDrive.vue';

export interface DriveKind {
  readonly detail: string;
  /** On the button that begins a profile with this drive. */
  readonly offer: string;
  /** What it is and, if it `isInUse`, how it stands. */
  readonly panel: Component;
}

/** What Fairpath can send motion to. */
export const DRIVES: Readonly<Record<ConnectionKind, DriveKind>> = {
  simulator: { detail: 'No real machine', offer: 'Simulate a copy', panel: SimulatorDrive },
  klipper: { detail: 'Stock firmware', offer: 'Set up a Klipper board', panel: KlipperDrive },
  grbl: { detail: 'Grbl, grblHAL, FluidNC', offer: 'Set up a GRBL board', panel: GrblDrive },
  ethercat: { detail: 'CiA 402 servo drives', offer: 'Set up an EtherCAT bus', panel: EthercatDrive },
};
