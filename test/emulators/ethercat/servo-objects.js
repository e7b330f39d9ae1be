// The objects of a CiA 402 drive. Speeds and accelerations are in counts and seconds.
import { ABORT, Dictionary } from './dictionary.js';

export const MODE = { none: 0, homing: 6, cyclicPosition: 8 };
export const HOMING_METHOD = { none: 0, positiveSwitch: 19, negativeSwitch: 21, here: 37 };

const oneOf = (values) => ({ objection: (value) => (values.includes(value) ? 0 : ABORT.outOfRange) });
const OUTPUT = { pdo: 'outputs' };
const INPUT = { pdo: 'inputs' };
const FIXED = { isReadOnly: true };

/** The dictionary, and its entries by name. */
export function servoObjects(options) {
  const { vendor, product, revision, without, quickStopDeceleration, homing } = options;
  const dictionary = new Dictionary();
  const define = dictionary.define.bind(dictionary);
  define(0x1000, 0, 'u32', 0x00020192, FIXED);
  [vendor, product, revision].forEach((value, place) => define(0x1018, place + 1, 'u32', value, FIXED));
  const counts = { 0x1018: 3, 0x10f1: 2, 0x6099: 2, 0x60c2: 2, 0x60fe: 2 };
  for (const [index, count] of Object.entries(counts)) define(Number(index), 0, 'u8', count, FIXED);
  const objects = {
    syncErrorLimit: define(0x10f1, 2, 'u16', options.syncErrorLimit),
    faultCode: define(0x603f, 0, 'u16', 0, INPUT),
    controlword: define(0x6040, 0, 'u16', 0, OUTPUT),
    statusword: define(0x6041, 0, 'u16', 0, INPUT),
    quickStopOption: define(0x605a, 0, 'i16', 2, oneOf([2, 6])),
    mode: define(0x6060, 0, 'i8', MODE.none, { ...OUTPUT, ...oneOf(Object.values(MODE)) }),
    activeMode: define(0x6061, 0, 'i8', MODE.none, INPUT),
    position: define(0x6064, 0, 'i32', 0, INPUT),
    followingWindow: define(0x6065, 0, 'u32', 0xffffffff),
    followingMilliseconds: define(0x6066, 0, 'u16', 0),
    velocity: define(0x606c, 0, 'i32', 0, INPUT),
    target: define(0x607a, 0, 'i32', 0, OUTPUT),
    homeOffset: define(0x607c, 0, 'i32', 0),
    quickStopDeceleration: define(0x6085, 0, 'u32', quickStopDeceleration),
    homingMethod: define(0x6098, 0, 'i8', homing.method, oneOf(Object.values(HOMING_METHOD))),
    seekSpeed: define(0x6099, 1, 'u32', homing.seekSpeed),
    latchSpeed: define(0x6099, 2, 'u32', homing.latchSpeed),
    homingAcceleration: define(0x609a, 0, 'u32', homing.acceleration),
    velocityOffset: define(0x60b1, 0, 'i32', 0, OUTPUT),
    probeFunction: define(0x60b8, 0, 'u16', 0, OUTPUT),
    probeStatus: define(0x60b9, 0, 'u16', 0, INPUT),
    probeRising: define(0x60ba, 0, 'i32', 0, INPUT),
    probeFalling: define(0x60bb, 0, 'i32', 0, INPUT),
    secondProbeRising: define(0x60bc, 0, 'i32', 0, INPUT),
    periodValue: define(0x60c2, 1, 'u8', 2, { isSetUp: true }),
    periodExponent: define(0x60c2, 2, 'i8', -3, { isSetUp: true, ...oneOf([-6, -5, -4, -3]) }),
    followingError: define(0x60f4, 0, 'i32', 0, INPUT),
    inputs: define(0x60fd, 0, 'u32', 0, INPUT),
    outputs: define(0x60fe, 1, 'u32', 0, OUTPUT),
    outputMask: define(0x60fe, 2, 'u32', options.outputMask),
  };
  // As it comes from the factory: not what a master wants, and with a second PDO each way.
  dictionary.definePdos('outputs', [[0x60400010, 0x607a0020], [0x60b10020]], options.checksEachEntry);
  dictionary.definePdos('inputs', [[0x60410010, 0x60640020], [0x606c0020]], options.checksEachEntry);
  for (const index of without) dictionary.hide(index);
  return { dictionary, objects };
}
