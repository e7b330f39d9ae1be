import { Bus } from './bus.js';
import { EthercatIron } from './iron.js';
import { Servo } from './servo.js';
import { Terminal } from './terminal.js';
import { wiringOf, tuningFor } from './wiring.js';

const DRIFTS = [20e-6, -35e-6, 50e-6, -10e-6];

/** No two clocks agree, and no encoder starts at 0. */
function quirksAt(place) {
  return {
    clock: { powerUpNanoseconds: 7_654_321_987 * (place + 1), drift: DRIFTS[place % DRIFTS.length], bits: 64 },
    countsAtPowerUp: 1_234_567 * (place + 1) * (-1) ** place,
  };
}

/** A bus with a machine behind it, and no master yet. Each item of `wiring` also holds its device's options. */
export function emulatedBus(profile, time, wiring = wiringOf(profile), ironOptions = {}) {
  const iron = new EthercatIron(profile, ironOptions);
  const devices = wiring.map((wired, place) => {
    const quirks = quirksAt(place);
    const clock = wired.clock === false ? undefined : { ...quirks.clock, ...wired.clock };
    const options = { ...quirks, ...wired, clock };
    return iron.connect(wired, (signals) =>
      wired.kind === 'servo'
        ? new Servo({ ...tuningFor(profile, wired), ...options }, signals)
        : new Terminal(options, signals),
    );
  });
  const bus = new Bus(devices, time, () => iron.moved(bus.time));
  return { bus, iron, devices, servos: devices.filter((device) => device instanceof Servo) };
}
