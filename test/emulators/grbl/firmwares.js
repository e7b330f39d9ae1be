// Where the three firmwares differ. Grbl is measured on an ATmega328P; the other two are known from their sources only.

const grbl = {
  name: 'grbl',
  baud: 115_200,
  banner: "Grbl 1.1h ['$' for help]",
  /** Its letters in [OPT:]. M is mist, + a door input in place of the hold button, and Z puts zero where homing ends. */
  build: 'V',
  identity: (build) => ['[VER:1.1h.20190830:]', `[OPT:${build},15,128]`],
  mostAxes: 3,
  receiveBytes: 128,
  transmitBytes: 104,
  lineCharacters: 79,
  plannerBlocks: 15,
  /** Opening the port resets the processor. */
  resetsOnOpen: true,
  bootSeconds: 1,
  bootLines: [],
  /** What the processor spends on a line, on each block for the planner, and on a status report. */
  lineSeconds: 0.0006,
  blockSeconds: 0.001,
  reportSeconds: 0.0008,
  /** It does nothing else while it waits out $1 after a motion. */
  freezesAfterMotion: true,
  /** Its step timer cannot count a longer interval. */
  leastStepRate: 30.5,
  /** Beyond it the steps take all of the processor: it hears nothing, and the motion stutters. */
  mostStepRate: 37_000,
  answersCrAndLf: true,
  answersAbortedLine: true,
  hasStartUpBlocks: true,
};

const thirtyTwoBits = {
  ...grbl,
  mostAxes: 4,
  transmitBytes: 512,
  lineSeconds: 0.00005,
  blockSeconds: 0.00005,
  reportSeconds: 0.00005,
  freezesAfterMotion: false,
  leastStepRate: 0,
  mostStepRate: Infinity,
  answersCrAndLf: false,
  answersAbortedLine: false,
  hasMist: true,
  hasDoor: true,
  reportsAfterLimit: true,
};

const grblHAL = {
  ...thirtyTwoBits,
  name: 'grblHAL',
  banner: "GrblHAL 1.1f ['$' or '$HELP' for help]",
  build: 'VNMSL',
  identity: (build, axes) => [
    '[VER:1.1f.20250101:]',
    `[OPT:${build},100,1024,${axes},0]`,
    `[AXS:${axes}:${'XYZA'.slice(0, axes)}]`,
    '[NEWOPT:ENUMS,RT+,ES,SED]',
    '[FIRMWARE:grblHAL]',
  ],
  receiveBytes: 1023,
  lineCharacters: 256,
  plannerBlocks: 100,
  resetsOnOpen: false,
  bootSeconds: 0.3,
  /** After an error, G-code gets the same answer until an empty line, a $ command or a reset. */
  repeatsError: true,
  /** Cancelling a jog also drops the lines that wait, unanswered. */
  jogCancelDropsLines: true,
  hasEmergencyStop: true,
};

const FluidNC = {
  ...thirtyTwoBits,
  name: 'FluidNC',
  banner: "Grbl 3.9 [FluidNC v3.9.1 (noradio) '$' for help]",
  build: 'MPHS',
  identity: (build) => ['[VER:3.9 FluidNC v3.9.1 (esp32-noradio) :]', `[OPT:${build}]`, '[MSG: Machine: Emulated]'],
  receiveBytes: 256,
  lineCharacters: 254,
  truncatesLines: true,
  bootSeconds: 1.5,
  bootLines: [
    '[MSG:INFO: FluidNC v3.9.1]',
    '[MSG:INFO: Configuration file:config.yaml]',
    '[MSG:INFO: Kinematic system: Cartesian]',
  ],
  reportsWhileHoming: true,
  hasStartUpBlocks: false,
  /** Its configuration is a file, of which $$ shows a part that cannot be written. */
  listedSettings: (key) => key >= 100 || [10, 13, 20, 21, 22, 23, 30, 32].includes(key),
};

export const FIRMWARES = { grbl, grblHAL, FluidNC };
