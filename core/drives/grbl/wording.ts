// A board's alarms and errors in the operator's words, without a full stop.
import type { Family } from '../../machine/connection/grbl-figures.ts';

type Table = Readonly<Partial<Record<number, string>>>;

const ALARMS: Table = {
  1: 'A limit switch tripped',
  2: "A move would have passed the board's own soft limits, $130 to $132",
  3: 'The board was reset while the machine moved',
  4: 'The probe was tripped before its move began',
  5: 'The probe made no contact',
  6: 'Homing was cut short by a reset',
  7: 'The door was opened during homing',
  8: 'A home switch stayed closed after the pull-off; check its wiring, or raise $27',
  9: 'A home switch was not found; check its wiring, and the travel in $130 to $132',
};

/** From 10 on, each firmware has numbers of its own. */
const OWN_ALARMS: Record<Family, Table> = {
  Grbl: { 10: "The gantry's second home switch was not found" },
  grblHAL: {
    10: 'The emergency stop was pressed',
    11: 'The board must be homed first',
    12: 'A limit switch is closed',
    13: 'The probe was touched outside a probing move',
    14: 'The spindle did not reach its speed',
    15: "The gantry's second home switch was not found",
    16: 'The board failed its self-test',
    17: "A motor's driver reports a fault",
    18: "The board's homing settings are not valid",
    19: "The spindle's drive does not answer the board",
  },
  FluidNC: {
    10: "The spindle's drive does not answer the board",
    11: 'A switch was active when the board started',
    12: 'A limit switch was closed when homing began, and the board cannot tell at which end',
    13: 'The emergency stop was pressed, or a motor reports a fault',
    14: 'The board must be homed first',
    15: 'The board did not start properly; check its configuration file',
    17: 'The board could not carry out a line',
    18: 'A limit switch tripped during probing',
  },
};

const GARBLED = 'it arrived garbled; check the cable, and keep it away from the spindle';

/** 45 to 79 are grblHAL's, and 152 is FluidNC's. Neither uses those of the other. */
const ERRORS: Table = {
  1: GARBLED,
  2: GARBLED,
  3: 'it does not know that command',
  5: 'homing is switched off in $22',
  7: 'its settings memory could not be read',
  8: 'it was not at rest',
  9: 'it is locked by an alarm',
  11: 'the line was too long for it',
  13: 'the door is open',
  15: 'the move would pass its own soft limits',
  20: 'it does not have that code',
  21: GARBLED,
  22: 'it had no feed rate',
  24: GARBLED,
  25: GARBLED,
  33: "it could not reach the move's end, or the arc's radii differ",
  36: GARBLED,
  45: 'a limit switch is closed',
  46: 'it must be homed first',
  49: 'it failed its self-test',
  50: 'the emergency stop is pressed',
  51: "a motor's driver reports a fault",
  79: 'an emergency stop, a limit or a motor fault is still active',
  152: 'its configuration file has a fault',
};

export function describeAlarm(code: number, family: Family): string {
  return `${ALARMS[code] ?? OWN_ALARMS[family][code] ?? 'The board raised an alarm'} (alarm ${code})`;
}

export function describeError(code: number, line: string): string {
  const cause = ERRORS[code];
  return `The board refused "${line}"${cause ? `: ${cause}` : ''} (error ${code})`;
}

/** The board cannot be worked with until it has been connected again. */
export class BoardFault extends Error {}
