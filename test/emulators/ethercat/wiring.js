// Which devices are on the bus, and how the iron is wired to them. A test changes the result to have another machine.
//
// `inputs` and `outputs` give a signal for each bit, with '!' before one that is low when active, and '|' between any
// that share an input.
// Inputs: emergencyStop, door, spindleFault, spindleAtSpeed, probe; and home, minLimit, maxLimit and limit (either end),
// which are those of the servo's own motor, or else of a joint, as in 'home:1' and 'home:1:second'.
// Outputs: spindleEnable, spindleReverse, spindleSpeed, laserEnable, laserPower, mist, flood, digital0, digital1 and so on.
import { signTowardsSwitch, slidesOf } from '../../../core/machine/slides.ts';
import { HOMING_METHOD } from './servo-objects.js';

/** Wired just as the profile says, with a terminal for every device that no motor names. */
export function wiringOf({ connection }) {
  const { devices, motors, probe, emergencyStop, door, spindle, laser, mist, flood, digitalOutputs = [] } = connection;
  const wiring = devices.map(({ vendor, product }) => ({ kind: 'terminal', vendor, product, inputs: {}, outputs: {} }));
  const deviceOf = (wanted) => wiring[devices.findIndex(({ name }) => name === wanted)];
  const wire = (side, signals, ownDevice, suffix = '') => {
    for (const [name, place] of Object.entries(signals)) {
      if (!place) continue;
      const { device = ownDevice, bit, inverted, fullScale } = place;
      const bits = deviceOf(device)[side];
      // Switches may share an input.
      bits[bit] = bits[bit] ? `${bits[bit]}|${name}${suffix}` : `${inverted ? '!' : ''}${name}${suffix}`;
      if (fullScale) deviceOf(device).fullScales = { ...deviceOf(device).fullScales, [bit]: fullScale };
    }
  };
  motors.forEach((first, joint) => {
    for (const [motor, wired] of Object.entries({ first, second: first.secondMotor })) {
      if (!wired) continue;
      const { device, countsPerUnit, without = [], home, minLimit, maxLimit } = wired;
      Object.assign(deviceOf(device), { kind: 'servo', joint, motor, countsPerUnit, without });
      wire('inputs', { home, minLimit, maxLimit }, device, `:${joint}:${motor}`);
    }
  });
  wire('inputs', { probe, emergencyStop, door, spindleFault: spindle?.fault, spindleAtSpeed: spindle?.atSpeed });
  wire('outputs', { spindleEnable: spindle?.enable, spindleReverse: spindle?.direction, spindleSpeed: spindle?.speed });
  wire('outputs', { laserEnable: laser?.enable, laserPower: laser?.power, mist, flood });
  wire('outputs', Object.fromEntries(digitalOutputs.map((place, index) => [`digital${index}`, place])));
  return wiring;
}

/** A drive as someone would have commissioned it for that joint. */
export function tuningFor(profile, { joint, countsPerUnit }) {
  const { maxVelocity, maxAcceleration } = profile.joints[joint];
  const { homing } = slidesOf(profile)[joint];
  const counts = (units) => Math.min(0xffffffff, Math.round(Math.abs(units * countsPerUnit)));
  const isPositive = homing && signTowardsSwitch(homing) * countsPerUnit > 0;
  return {
    maxSpeed: counts(1.5 * maxVelocity),
    quickStopDeceleration: counts(4 * maxAcceleration),
    coastingDeceleration: counts(maxAcceleration / 2),
    ...(homing && {
      homing: {
        method: isPositive ? HOMING_METHOD.positiveSwitch : HOMING_METHOD.negativeSwitch,
        seekSpeed: counts(homing.seekSpeed),
        latchSpeed: counts(homing.latchSpeed),
        acceleration: counts(maxAcceleration),
      },
    }),
  };
}
