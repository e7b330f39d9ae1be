// The form's section on what is wired to each device of an EtherCAT bus.
import { DIGITAL_OUTPUT_COUNT } from '../../../core/gcode/output-state.ts';
import { ROTARY } from '../../../core/geometry/pose.ts';
import { OPTIONAL_OBJECTS } from '../../../core/machine/connection/ethercat.ts';
import { figure, quantityOf, yesOrNo, type Field, type Group, type Row, type Section, type Typed } from './layout.ts';
import { titleOfJoint } from './motion-sections.ts';
import { valueAt } from './paths.ts';
import { partGroups, WIRING } from './wiring.ts';

const HOMING_MODES = [
  [false, 'Fairpath'],
  [true, 'The drive'],
] as const;
const OWN_HOMING =
  'The drive homes itself: give its method (0x6098), speeds (0x6099) and acceleration (0x609A) as start-up SDOs, ' +
  'under Connection.';
const PROBE_LATCH: Group = {
  title: 'Probe latch',
  note: "The probe is read once a cycle. If it is also wired to every drive's touch probe 1, they store the very instant.",
  inThrees: true,
  fields: [yesOrNo('connection.probe.latchedByDrives', 'Latched by the drives', false)],
};

function signal(path: string, title: string, ...more: Field[]): Row {
  const device: Field = { kind: 'device', path: `${path}.device`, label: 'Device', signal: path };
  return { title, path, fields: [device, figure(`${path}.bit`, 'Bit', 'plain'), ...more] };
}

const input = (path: string, title: string): Row => signal(path, title, yesOrNo(`${path}.inverted`, 'Inverted', false));

const analogue = (path: string, title: string): Row =>
  signal(path, title, figure(`${path}.fullScale`, 'Full scale', 'plain', { otherwise: 32_767 }));

function motorSwitch(path: string, title: string): Row {
  const row = input(path, title);
  return { ...row, fields: row.fields.map((field) => (field.kind === 'device' ? { ...field, hasOwn: true } : field)) };
}

function servoGroup(title: string, path: string, joint: number, shared: Field[]): Group & { path: string } {
  return {
    title,
    path,
    inThrees: true,
    fields: [
      { kind: 'device', path: `${path}.device`, label: 'Drive' },
      figure(`${path}.countsPerUnit`, joint === ROTARY ? 'Counts per degree' : 'Counts per mm', 'plain'),
      ...shared,
      yesOrNo(`${path}.velocityFeedforward`, 'Velocity feedforward', false),
      { kind: 'objects', path: `${path}.without`, label: 'Objects that the drive lacks', objects: OPTIONAL_OBJECTS },
    ],
    table: {
      kind: 'signals',
      rows: [
        motorSwitch(`${path}.home`, 'Home switch'),
        motorSwitch(`${path}.minLimit`, '− limit switch'),
        motorSwitch(`${path}.maxLimit`, '+ limit switch'),
      ],
    },
  };
}

function motorGroups(typed: Typed, joint: number): Group[] {
  const { written } = typed;
  const path = `connection.motors[${joint}]`;
  const title = titleOfJoint(typed, joint);
  const slide = written.kinematics.type === 'delta' && joint !== ROTARY ? title : 'XYZA'[joint];
  const first = servoGroup(title, path, joint, [
    figure(`${path}.maxFollowingError`, 'Following error allowed', quantityOf(joint, 'position')),
    { kind: 'choice', path: `${path}.homesItself`, label: 'Homed by', choices: HOMING_MODES, otherwise: false },
  ]);
  const isBelt = written.kinematics.type === 'hbot' && joint < 2;
  const note = isBelt
    ? `Its position is Y ${'−+'[joint]} X. The switches here are those of ${slide}.`
    : valueAt(written, `${path}.homesItself`) === true
      ? OWN_HOMING
      : undefined;
  const second = servoGroup(`Second motor on ${slide}`, `${path}.secondMotor`, joint, []);
  const more = partGroups(typed, `joints[${joint}].secondMotor`, second);
  return partGroups(typed, `joints[${joint}]`, { ...first, note }, more);
}

function signalGroup(title: string, note: string | undefined, rows: Row[]): Group {
  return { title, note, fields: [], table: { kind: 'signals', rows } };
}

function digitalGroup({ written }: Typed): Group {
  const { length } = (valueAt(written, 'connection.digitalOutputs') ?? []) as readonly unknown[];
  const pathOf = (index: number): string => `connection.digitalOutputs[${index}]`;
  const rows = Array.from({ length }, (_, index): Row => {
    const { fields, ...row } = signal(pathOf(index), `P${index}`);
    // Removing any but the last would renumber those after it.
    const device: Field = { kind: 'device', path: fields[0].path, label: 'Device' };
    return { ...row, fields: [device, fields[1]], isRemovable: index === length - 1 };
  });
  const addition = { action: 'Add an output', path: pathOf(length), value: {} };
  return {
    ...signalGroup('Digital outputs', 'For M62 to M65.', rows),
    addition: length < DIGITAL_OUTPUT_COUNT ? addition : undefined,
  };
}

export function ethercatSection(typed: Typed): Section | undefined {
  if (typed.written.connection?.type !== 'ethercat') return undefined;
  return {
    title: WIRING,
    intro:
      'Negative counts turn a motor round. Invert a switch that is normally closed. On a servo drive an input is a bit ' +
      'of 0x60FD, where 0 and 1 are the limits and 2 is home, and an output one of 0x60FE:1. On any other device bits ' +
      "count through its process data, from 0. Mark an object as lacking only if the drive's manual does not list it.",
    groups: [
      ...[0, 1, 2, ROTARY].flatMap((joint) => motorGroups(typed, joint)),
      signalGroup(
        'Inputs',
        "Wire the emergency stop so that a broken wire reads as pressed. It must also work the drives' safe torque off.",
        [
          input('connection.emergencyStop', 'Emergency stop'),
          input('connection.door', 'Door'),
          input('connection.probe', 'Probe'),
        ],
      ),
      ...(valueAt(typed.written, 'connection.probe') === undefined ? [] : [PROBE_LATCH]),
      {
        ...signalGroup('Spindle', 'Off if you switch it by hand. The speed is a 16-bit word that starts at its bit.', [
          signal('connection.spindle.enable', 'Enable output'),
          signal('connection.spindle.direction', 'Reverse output'),
          analogue('connection.spindle.speed', 'Speed output'),
          input('connection.spindle.atSpeed', 'At-speed input'),
          input('connection.spindle.fault', 'Fault input'),
        ]),
        path: 'connection.spindle',
        whenAdded: {},
      },
      ...partGroups(typed, 'laser', {
        ...signalGroup('Laser', 'The power is a 16-bit word that starts at its bit.', [
          analogue('connection.laser.power', 'Power output'),
          signal('connection.laser.enable', 'Enable output'),
        ]),
        path: 'connection.laser',
      }),
      signalGroup('Coolant', undefined, [signal('connection.flood', 'Flood'), signal('connection.mist', 'Mist')]),
      digitalGroup(typed),
    ],
  };
}
