import { LockStepRig } from './lock-step.js';
import { emulatedBus } from './machine.js';

export { FAULT_CODE } from './axis.js';
export { SERVO_IDENTITY } from './servo.js';
export { TERMINAL_IDENTITY } from './terminal.js';
export { wiringOf } from './wiring.js';

/** A bus with a machine behind it, and the rig whose `open` starts the real bridge on it. Await `rig.end()` afterwards. */
export function ethercatMachine(profile, clock, wiring, options = {}) {
  const machine = emulatedBus(profile, clock.now(), wiring, options.iron);
  const rig = new LockStepRig(machine.bus, clock, options.interface ?? profile.connection.interface);
  machine.iron.catchUp = () => rig.catchUp();
  return { ...machine, rig };
}
