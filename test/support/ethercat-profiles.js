// Any machine's profile, wired to an EtherCAT bus: a servo drive for each motor, and then one terminal for all the rest.
import { readProfile } from '../../core/machine/read-profile.ts';

const SERVO_IDENTITY = { vendor: '0x00000ABC', product: '0x00000402' };
const TERMINAL_IDENTITY = { vendor: '0x00000ABC', product: '0x00000010' };
export const COUNTS_PER_UNIT = 10_000;

const onTerminal = (bit) => ({ device: 'terminal', bit });

/** `change(connection, written)` may alter either. */
export function writtenOnEthercat(machine, change) {
  const written = structuredClone(machine);
  const devices = [];
  const motorOf = (name, hasSwitches) => {
    devices.push({ name: `${name} drive`, ...SERVO_IDENTITY });
    const switches = hasSwitches && { minLimit: { bit: 0 }, maxLimit: { bit: 1 }, home: { bit: 2 } };
    return { device: `${name} drive`, countsPerUnit: COUNTS_PER_UNIT, ...switches };
  };
  const motors = written.joints.map(({ name, homing, secondMotor }, joint) => {
    const hasSwitches = written.homeSwitches !== false && (joint < 3 || homing !== undefined);
    const motor = { ...motorOf(name, hasSwitches), maxFollowingError: 2 };
    return secondMotor ? { ...motor, secondMotor: motorOf(secondMotor.name, hasSwitches) } : motor;
  });
  written.connection = {
    type: 'ethercat',
    interface: 'emulated',
    devices: [...devices, { name: 'terminal', ...TERMINAL_IDENTITY }],
    motors,
    probe: onTerminal(0),
    emergencyStop: onTerminal(1),
    door: onTerminal(2),
    spindle: { enable: onTerminal(0), direction: onTerminal(1), speed: written.spindle && onTerminal(16) },
    laser: written.laser && { enable: onTerminal(2), power: onTerminal(32) },
    mist: onTerminal(3),
    flood: onTerminal(4),
    digitalOutputs: [onTerminal(8), onTerminal(9)],
  };
  change?.(written.connection, written);
  return written;
}

export function onEthercat(machine, change) {
  return readProfile(JSON.stringify(writtenOnEthercat(machine, change)));
}
