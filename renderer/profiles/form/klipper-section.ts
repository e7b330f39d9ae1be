// The form's section on what is wired to each pin of a Klipper board.
import { DIGITAL_OUTPUT_COUNT } from '../../../core/gcode/output-state.ts';
import { ROTARY } from '../../../core/geometry/pose.ts';
import { figure, yesOrNo, type Field, type Group, type Section, type TextField, type Typed } from './layout.ts';
import { titleOfJoint } from './motion-sections.ts';
import { valueAt } from './paths.ts';
import { partGroups, WIRING } from './wiring.ts';

const needed = (path: string, label: string): TextField => ({ kind: 'text', path, label, isOptional: true });

const output = (path: string, label: string, otherwise = 'None'): TextField => ({ ...needed(path, label), otherwise });

/** `inputName` is what a test of the connection calls it. */
const input = (path: string, label: string, inputName = label): TextField => ({ ...output(path, label), inputName });

function driverGroup(motor: string, name: string): Group {
  const path = `${motor}.tmc2209`;
  return {
    title: `TMC2209 on ${name}`,
    path,
    whenAdded: {},
    fields: [
      needed(`${path}.uart`, 'UART pin'),
      output(`${path}.tx`, 'TX pin', 'The same'),
      figure(`${path}.address`, 'Address', 'plain', { otherwise: 0 }),
      figure(`${path}.senseResistor`, 'Sense resistor', 'ohms', { otherwise: 0.11 }),
      figure(`${path}.runCurrent`, 'Run current, RMS', 'amperes'),
      figure(`${path}.holdCurrent`, 'Hold current, RMS', 'amperes', { otherwise: 'The same' }),
      yesOrNo(`${path}.stealthChop`, 'StealthChop', false),
    ],
  };
}

/** `slide` is what its switches belong to. */
function pinFields(path: string, slide: string): Field[] {
  return [
    needed(`${path}.step`, 'Step pin'),
    needed(`${path}.dir`, 'Direction pin'),
    output(`${path}.enable`, 'Enable pin'),
    input(`${path}.home`, 'Home switch', `${slide} home`),
    input(`${path}.minLimit`, '− limit switch', `${slide} − limit`),
    input(`${path}.maxLimit`, '+ limit switch', `${slide} + limit`),
  ];
}

function motorGroups(typed: Typed, joint: number): Group[] {
  const { type } = typed.written.kinematics;
  const [path, second] = [`connection.motors[${joint}]`, `connection.motors[${joint}].secondMotor`];
  const title = titleOfJoint(typed, joint);
  const isBelt = type === 'hbot' && joint < 2;
  const slide = type === 'delta' && joint !== ROTARY ? title : 'XYZA'[joint];
  const fields = [
    ...pinFields(path, slide),
    figure(`${path}.stepsPerMm`, joint === ROTARY ? 'Steps per degree' : 'Steps per mm', 'plain'),
    figure(`${path}.microsteps`, 'Microsteps', 'plain', { otherwise: 16 }),
  ];
  const note = isBelt ? `Its position is Y ${'−+'[joint]} X. The switches here are those of ${slide}.` : undefined;
  const secondGroup = { title: `Second motor on ${slide}`, path: second, fields: pinFields(second, `${slide}2`) };
  return partGroups(typed, `joints[${joint}]`, { title, note, path, fields }, [
    driverGroup(path, isBelt ? title : slide),
    ...partGroups(typed, `joints[${joint}].secondMotor`, secondGroup, [driverGroup(second, `${slide}2`)]),
  ]);
}

const pwmFields = (path: string, pwm: TextField): Field[] => [
  output(`${path}.enable`, 'Enable pin'),
  pwm,
  figure(`${path}.pwmFrequency`, 'PWM frequency', 'hertz', { otherwise: 1000 }),
  yesOrNo(`${path}.hardwarePwm`, 'Hardware PWM', true),
];

function digitalGroups({ written }: Typed): Group[] {
  const pins = (valueAt(written, 'connection.digitalOutputs') ?? []) as readonly string[];
  const pathOf = (index: number): string => `connection.digitalOutputs[${index}]`;
  const fields = pins.map((_, index): Field => ({ kind: 'text', path: pathOf(index), label: `Pin of P${index}` }));
  const remove = { title: 'Digital outputs', path: pathOf(pins.length - 1), entry: { action: 'Remove the last' } };
  const add = {
    title: pins.length === 0 ? 'Digital outputs' : 'Another digital output',
    note: 'For M62 to M65.',
    path: pathOf(pins.length),
    entry: { action: 'Add an output', value: '' },
    fields: [],
  };
  return [...(pins.length > 0 ? [{ ...remove, fields }] : []), ...(pins.length < DIGITAL_OUTPUT_COUNT ? [add] : [])];
}

export function klipperSection(typed: Typed): Section | undefined {
  if (typed.written.connection?.type !== 'klipper') return undefined;
  return {
    title: WIRING,
    intro:
      'Write pins as in printer.cfg: ! inverts one, ^ adds a pull-up and ~ a pull-down, as in ^!PA4. Steps per mm count ' +
      'microsteps. A ! on the direction pin turns a motor round.',
    groups: [
      ...[0, 1, 2, ROTARY].flatMap((joint) => motorGroups(typed, joint)),
      {
        title: 'Inputs',
        note: 'Wire the emergency stop so that a broken wire reads as pressed. It must also cut the power by itself.',
        fields: [
          input('connection.emergencyStop', 'Emergency stop'),
          input('connection.probe', 'Probe'),
          input('connection.door', 'Door'),
        ],
      },
      {
        title: 'Spindle',
        note: 'Off if you switch it by hand.',
        path: 'connection.spindle',
        whenAdded: {},
        fields: [
          ...pwmFields('connection.spindle', output('connection.spindle.pwm', 'Speed pin')),
          output('connection.spindle.direction', 'Reverse pin'),
          input('connection.spindle.atSpeed', 'At-speed input', 'Spindle at speed'),
          input('connection.spindle.fault', 'Fault input', 'Spindle fault'),
        ],
      },
      ...partGroups(typed, 'laser', {
        title: 'Laser',
        path: 'connection.laser',
        fields: pwmFields('connection.laser', needed('connection.laser.pwm', 'Power pin')),
      }),
      { title: 'Coolant', fields: [output('connection.flood', 'Flood pin'), output('connection.mist', 'Mist pin')] },
      ...digitalGroups(typed),
    ],
  };
}
