// The form's sections on everything but the axes: the spindle, tools, reading programs, and fine tuning.
import { TITLES as DIALECT_NAMES } from '../../../core/gcode/dialects.ts';
import { DEFAULT_MAX_TOOL_LENGTH } from '../../../core/machine/profile-schema.ts';
import { safeHeightOf } from '../../../core/machine/safe-height.ts';
import { METHOD_NAMES } from '../../../core/methods/choice.ts';
import { titleOf, WHILE_IT_RUNS } from '../../lab/method-words.ts';
import { figure, quantityOf, yesOrNo, type Field, type Group, type Section, type Typed } from './layout.ts';
import { titleOfJoint } from './motion-sections.ts';

const placeFields = (path: string, otherwise?: number, axes = 'xyz'): Field[] =>
  [...axes].map((axis, joint) =>
    figure(`${path}.${axis}`, axis.toUpperCase(), quantityOf(joint, 'position'), { otherwise }),
  );

export function spindleSection(): Section {
  return {
    title: 'Spindle or laser',
    intro: 'With neither, any speed is allowed and nothing waits for the spindle.',
    groups: [
      {
        title: 'Spindle',
        note: 'Programs are checked against its range, and cutting waits until it is up to speed.',
        path: 'spindle',
        inThrees: true,
        whenAdded: {},
        fields: [
          figure('spindle.minRpm', 'Lowest speed', 'rpm', { otherwise: 0 }),
          figure('spindle.maxRpm', 'Top speed', 'rpm'),
          figure('spindle.spinUpTime', 'Spin-up time', 'seconds', { hint: 'From rest to top speed.' }),
        ],
      },
      {
        title: 'Laser mode',
        note: "S sets the beam's power without slowing the cut, and the beam is off in rapids. It takes the spindle's place.",
        path: 'laser',
        whenAdded: { fullPowerS: 1000 },
        fields: [figure('laser.fullPowerS', 'S for full power', 'plain', { hint: 'As set in your laser software.' })],
      },
    ],
  };
}

export function toolChangeSection({ written, complete }: Typed): Section {
  const safeZ = figure('safeZ', 'Safe Z', 'linear.position', { otherwise: safeHeightOf(complete) });

  return {
    title: 'Tool change',
    intro: 'All positions are in machine coordinates.',
    groups: [
      {
        title: 'Safe height',
        note: 'The tool rises to this before Fairpath takes it across the table.',
        fields: [safeZ],
      },
      {
        title: 'Tool-change position',
        note: 'At M6 the tool goes to this Z, crosses, and waits for you. Without it, it waits where it is.',
        path: 'toolChangePosition',
        inThrees: true,
        whenAdded: {},
        fields: placeFields('toolChangePosition'),
      },
      {
        title: 'Tool setter',
        note: 'A fixed switch on the probe input that measures tools. Its Z is where the bare spindle would trip it.',
        path: 'toolSetter',
        inThrees: true,
        whenAdded: {},
        fields: [
          ...placeFields('toolSetter'),
          figure('toolSetter.maxToolLength', 'Longest tool', 'linear.position', { otherwise: DEFAULT_MAX_TOOL_LENGTH }),
          yesOrNo('toolSetter.atEveryChange', 'Measure at every change', true),
        ],
      },
      {
        title: 'Tool length',
        note: 'For CAM that writes no G43, the length of the tool in the spindle can apply without it.',
        inThrees: true,
        fields: [yesOrNo('automaticToolLength', 'Applies without G43', false)],
      },
      ...toolGroups(written.tools ?? []),
    ],
  };
}

function toolGroups(tools: readonly { readonly number: number }[]): Group[] {
  const entries = tools.map((_, index): Group => {
    const path = `tools[${index}]`;
    return {
      title: `Tool entry ${index + 1}`,
      path,
      entry: { action: 'Remove' },
      fields: [
        figure(`${path}.number`, 'T number', 'plain'),
        figure(`${path}.length`, 'Length', 'linear.position', { otherwise: 0 }),
        figure(`${path}.diameter`, 'Diameter', 'linear.position', { otherwise: 0 }),
        { kind: 'text', path: `${path}.comment`, label: 'Comment', isOptional: true },
      ],
    };
  });
  const number = Math.max(0, ...tools.map(({ number }) => number || 0)) + 1;
  const note = 'These are exported with it. Keep your everyday tools on the Tools page.';
  const entry = { action: 'Add a tool', value: { number } };
  return [...entries, { title: 'Tools in the profile', note, path: `tools[${tools.length}]`, entry, fields: [] }];
}

export function programsSection({ written }: Typed): Section {
  const place = (code: 'g28' | 'g30'): Group => {
    const path = `${code}Position`;
    const fields = placeFields(path, 0, 'xyza').map((field, joint) => ({
      ...field,
      isDormant: joint >= written.joints.length,
    }));
    return { title: `Where ${code.toUpperCase()} goes`, path, fields };
  };
  const units = [
    ['mm', 'mm'],
    ['inch', 'Inch'],
  ] as const;
  return {
    title: 'Programs',
    intro: 'How programs are read on this machine. Positions are in machine coordinates.',
    groups: [
      {
        title: 'Reading',
        fields: [
          {
            kind: 'choice',
            path: 'dialect',
            label: 'Your CAM writes for',
            choices: Object.entries(DIALECT_NAMES),
            otherwise: 'linuxcnc',
          },
          { kind: 'choice', path: 'units', label: 'Without G20 or G21', choices: units, otherwise: 'mm' },
          { kind: 'codes', path: 'harmlessMCodes', label: 'M codes to pass over', hint: 'Such as M88 M89.' },
        ],
      },
      place('g28'),
      place('g30'),
    ],
  };
}

export function tuningSection(typed: Typed): Section {
  const drives = typed.written.joints.map((_, joint): Group => {
    const path = `joints[${joint}].drive`;
    return {
      title: `Drive effort, ${titleOfJoint(typed, joint)}`,
      note:
        joint === 0
          ? 'Keeps inertia, damping and friction together within what a servo can give, in amps or any one unit.'
          : undefined,
      path,
      whenAdded: {},
      fields: [
        figure(`${path}.inertia`, 'Inertia', quantityOf(joint, 'perAcceleration')),
        figure(`${path}.damping`, 'Damping', quantityOf(joint, 'perSpeed')),
        figure(`${path}.friction`, 'Friction', 'plain'),
        figure(`${path}.limit`, 'Limit', 'plain'),
      ],
    };
  });
  const setpoints = {
    title: 'Setpoints',
    note: 'The time between two positions sent to the drive.',
    fields: [figure('period', 'Period', 'milliseconds')],
  };
  const none = { otherwise: 'None' };
  return {
    title: 'Fine tuning',
    intro: 'Most machines need none of this changed.',
    groups: [
      // A bus has the period among its own timing.
      ...(typed.written.connection?.type === 'ethercat' ? [] : [setpoints]),
      ...drives,
      {
        title: 'Planning method',
        note: `Leave it at Fairpath unless the Motion lab has shown you a reason. ${WHILE_IT_RUNS} A GRBL board cannot run one.`,
        fields: [
          {
            kind: 'choice',
            path: 'method',
            label: 'Jobs run by',
            choices: METHOD_NAMES.map((method) => [method, titleOf(method)]),
            otherwise: 'optimal',
          },
        ],
      },
      {
        title: 'Limits along the path',
        note: "For other planning methods. Fairpath's own planner goes by the axes' limits instead.",
        fields: [
          figure('path.tangentialAcceleration', 'Acceleration along', 'linear.acceleration', none),
          figure('path.normalAcceleration', 'Acceleration across', 'linear.acceleration', none),
          figure('path.tangentialJerk', 'Jerk along', 'linear.jerk', none),
          figure('path.normalJerk', 'Jerk across', 'linear.jerk', none),
          figure('chordTolerance', 'Chord tolerance', 'linear.position', none),
        ],
      },
    ],
  };
}
