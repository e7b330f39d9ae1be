// The common error codes of CiA 402 drives (0x603F) and of EtherCAT devices (AL status), in words.
import { hexadecimal } from '../../machine/connection/hexadecimal.ts';

/** A code that ends in zeros also stands for its group. */
const DRIVE_CODES: Readonly<Record<number, string>> = {
  0x2000: 'too much current',
  0x2220: 'continuous overcurrent in the drive',
  0x2310: 'continuous overcurrent',
  0x2320: 'a short circuit or earth leak',
  0x2330: 'an earth leak',
  0x2340: 'a short circuit',
  0x3000: 'a wrong voltage',
  0x3110: 'mains voltage too high',
  0x3120: 'mains voltage too low',
  0x3130: 'a fault in a mains phase',
  0x3210: 'DC link voltage too high',
  0x3220: 'DC link voltage too low',
  0x3230: 'a load error, such as an overload',
  0x3320: "a fault in the motor's circuit",
  0x3330: "a fault in the motor's circuit",
  0x4000: 'a wrong temperature',
  0x4210: 'the device is too hot',
  0x4310: 'the drive is too hot',
  0x5000: "a fault in the drive's hardware",
  // Makers use these for their limit and stop inputs.
  0x5440: 'a contact has opened or closed',
  0x6000: "a fault in the drive's software",
  0x6320: 'a wrong parameter',
  0x7110: 'a fault in the brake chopper',
  0x7120: 'a fault in the motor',
  0x7121: 'the motor is blocked',
  0x7300: 'a fault in the encoder or another sensor',
  0x7310: 'a wrong speed',
  0x7500: 'a fault in communication',
  0x8100: 'a fault in communication',
  0x8311: 'too much torque',
  0x8400: 'a fault in the control of speed',
  0x8500: 'a fault in the control of position',
  0x8611: 'too large a following error',
  0x8612: 'the target is beyond its limits',
  0x8613: 'homing failed',
  0x8700: 'out of step with the bus',
  0x9000: 'an external fault',
  0xff00: "the maker's own code",
};

const STATUS_CODES: Readonly<Record<number, string>> = {
  0x01: 'an error that it does not name',
  0x11: 'it refused the change of state',
  0x16: 'its mailbox is set up wrongly',
  0x17: 'a sync manager is set up wrongly',
  0x18: 'it has no valid inputs',
  0x19: 'it has no valid outputs',
  0x1a: 'frames came out of step with its clock',
  0x1b: 'its watchdog ran out, since no frame reached it in time',
  0x1d: 'it refused the mapping of its outputs',
  0x1e: 'it refused the mapping of its inputs',
  0x1f: 'it refused the time of its watchdog',
  0x20: 'it must be switched off and on',
  0x24: 'it refused the mapping of its inputs',
  0x25: 'it refused the mapping of its outputs',
  0x26: 'its settings do not agree',
  0x28: 'it cannot run in step with the bus',
  0x2c: 'its sync signal has stopped',
  0x2d: 'it has no sync signal',
  0x30: 'it refused the set-up of its clock',
  0x32: 'it cannot lock to the clock of the bus',
  0x33: 'frames came out of step with its clock',
  0x34: 'it has missed too many frames',
  0x35: 'it cannot run at this period',
  0x36: 'it cannot run at this period',
  0x50: 'it cannot reach its EEPROM',
  0x51: 'a fault in its EEPROM',
};

function withMeaning(code: number, meaning: string | undefined): string {
  return meaning === undefined ? hexadecimal(code) : `${hexadecimal(code)}, ${meaning}`;
}

export function describeDriveCode(code: number): string {
  const meanings = [0xffff, 0xfff0, 0xff00, 0xf000].map((mask) => DRIVE_CODES[code & mask]);
  return withMeaning(code, meanings.find(Boolean));
}

export function describeStatusCode(code: number): string {
  return withMeaning(code, STATUS_CODES[code]);
}
