// The form's sections on what moves: the build, the axes, homing, a gantry and the rotary axis.
import { ROTARY } from '../../../core/geometry/pose.ts';
import { AXES } from '../../../core/geometry/vector.ts';
import { workRadiusOf } from '../../../core/machine/delta-reach.ts';
import { DEFAULT_ROTARY_TOLERANCE } from '../../../core/machine/profile-schema.ts';
import type { Homing } from '../../../core/machine/profile.ts';
import { figure, quantityOf, yesOrNo, type Field, type Group, type Section, type Typed } from './layout.ts';
import { valueAt } from './paths.ts';

export const BUILD_NAMES = { cartesian: 'Cartesian', hbot: 'CoreXY or H-bot', delta: 'Linear delta' };

const BUILD_NOTES = {
  cartesian: 'X, Y and Z each have their own motor, as on most mills, routers and lasers.',
  hbot: 'Two fixed motors share the belt that moves X and Y.',
  delta: 'Three carriages ride on upright towers, the first on +X, and carry the tool on arms.',
};

export function machineSection({ written: { kinematics } }: Typed): Section {
  const build: Field[] = [
    {
      kind: 'choice',
      path: 'kinematics.type',
      label: 'Kinematics',
      choices: Object.entries(BUILD_NAMES),
      otherwise: 'cartesian',
    },
  ];
  const size =
    kinematics.type !== 'delta'
      ? []
      : [
          figure('kinematics.radius', 'Tower radius', 'linear.position', {
            hint: 'What an arm spans, seen from above, with the tool at the centre.',
          }),
          figure('kinematics.armLength', 'Arm length', 'linear.position', { hint: 'From joint to joint.' }),
          figure('kinematics.workRadius', 'Working radius', 'linear.position', {
            otherwise: workRadiusOf(kinematics),
            hint: 'How far from the centre the tool may go.',
          }),
          figure('kinematics.minZ', 'Lowest Z', 'linear.position', { otherwise: 'No limit' }),
        ];
  const tolerance = figure('pathTolerance', 'Path tolerance', 'linear.position');
  return {
    title: 'Machine',
    intro: 'A figure in italics is the default, which applies while its field is empty.',
    groups: [
      { title: 'Name', fields: [{ kind: 'text', path: 'name', label: 'Profile name' }] },
      { title: 'Build', note: BUILD_NOTES[kinematics.type], path: 'kinematics', fields: [...build, ...size] },
      {
        title: 'Accuracy',
        note: 'How far the tool may leave the programmed path to round a corner. More is faster and smoother. G64 P in a program overrides it.',
        fields: [tolerance],
      },
    ],
  };
}

function travelFields(path: string, joint: number, otherwise?: string): Field[] {
  const quantity = quantityOf(joint, 'position');
  return [
    figure(`${path}.min`, 'Travel from', quantity, { otherwise }),
    figure(`${path}.max`, 'Travel to', quantity, { otherwise }),
  ];
}

function jointFields(joint: number): Field[] {
  const path = `joints[${joint}]`;
  return [
    ...travelFields(path, joint, joint === ROTARY ? 'Endless' : undefined),
    figure(`${path}.backlash`, 'Backlash', quantityOf(joint, 'position'), { otherwise: 0 }),
    { kind: 'text', path: `${path}.name`, label: 'Name' },
    figure(`${path}.maxVelocity`, 'Top speed', quantityOf(joint, 'speed')),
    figure(`${path}.maxAcceleration`, 'Acceleration', quantityOf(joint, 'acceleration')),
    figure(`${path}.maxJerk`, 'Jerk', quantityOf(joint, 'jerk')),
  ];
}

/** By its place and not its name, which changes as it is typed. */
export function titleOfJoint({ written }: Typed, joint: number): string {
  const { type } = written.kinematics;
  if (type === 'delta' && joint !== ROTARY) return `Tower ${joint + 1}`;
  return type === 'hbot' && joint < 2 ? `Motor ${joint + 1}` : `${'XYZA'[joint]} axis`;
}

export function axesSection(typed: Typed): Section {
  const { type } = typed.written.kinematics;
  const beltAxes = (type === 'hbot' ? ['x', 'y'] : []).map((axis): Group => ({
    title: `Travel of ${axis.toUpperCase()}`,
    note: valueAt(typed.written, `kinematics.${axis}`) ? undefined : 'Without it, only the motors limit the axis.',
    path: `kinematics.${axis}`,
    whenAdded: {},
    fields: travelFields(`kinematics.${axis}`, 0),
  }));
  const notes = {
    cartesian: [],
    hbot: ['Its position is Y − X.', 'Its position is Y + X.'],
    delta: ["The travel is the carriage's height, with the tool's Z0 as zero."],
  }[type];
  return {
    title: 'Axes',
    intro:
      'The travel, in machine coordinates, sets the soft limits. Jerk is how fast acceleration builds up: start at ten times the ' +
      'acceleration, and lower it if the machine rings. Backlash is the play that the motor makes up for when it reverses.',
    groups: [
      ...beltAxes,
      ...AXES.map((joint) => ({
        title: titleOfJoint(typed, joint),
        note: notes[joint],
        path: `joints[${joint}]`,
        fields: jointFields(joint),
      })),
    ],
  };
}

function homingFields({ written, complete }: Typed, slide: string, joint: number): Field[] {
  const path = `${slide}.homing`;
  const defaults = valueAt(complete, path) as Homing | undefined;
  const isDormant = written.homeSwitches === false;
  // A GRBL board homes in its own order, and at its own speeds.
  const pace = { isDormant: isDormant || written.connection?.type === 'grbl' };
  const [position, speed] = [quantityOf(joint, 'position'), quantityOf(joint, 'speed')];
  const choices = [
    ['min', '− end'],
    ['max', '+ end'],
  ] as const;
  return [
    {
      kind: 'choice',
      path: `${path}.towards`,
      label: 'Switch at the',
      choices,
      otherwise: defaults?.towards ?? 'max',
      isDormant,
    },
    figure(`${path}.switchPosition`, 'Switch position', position, {
      otherwise: defaults?.switchPosition ?? NaN,
      isDormant,
    }),
    figure(`${path}.parkPosition`, 'Park position', position, { otherwise: defaults?.parkPosition ?? NaN }),
    figure(`${path}.order`, 'Order', 'plain', { otherwise: defaults?.order ?? NaN, ...pace }),
    figure(`${path}.seekSpeed`, 'Search speed', speed, { otherwise: defaults?.seekSpeed ?? NaN, ...pace }),
    figure(`${path}.latchSpeed`, 'Second approach', speed, { otherwise: defaults?.latchSpeed ?? NaN, ...pace }),
  ];
}

export function homingSection(typed: Typed): Section {
  const { written } = typed;
  const slides = AXES.map((joint): Group => {
    const isBelt = written.kinematics.type === 'hbot' && joint < 2;
    const slide = isBelt ? `kinematics.${'xy'[joint]}` : `joints[${joint}]`;
    const title = isBelt ? `${'XY'[joint]} axis` : titleOfJoint(typed, joint);
    if (valueAt(written, slide)) return { title, inThrees: true, fields: homingFields(typed, slide, joint) };
    return { title, note: 'Give its travel under Axes first.', fields: [] };
  });
  return {
    title: 'Homing',
    intro:
      written.homeSwitches === false
        ? 'After each start, jog every axis to its park position and press Home here. Choose places that you can find by eye.'
        : written.connection?.type === 'grbl'
          ? "The board homes by its own settings. These must agree with them: take the board's figures under Connection."
          : 'Each axis searches for its switch, backs off, approaches again slowly, and parks. The lowest order goes first, and equal ones go together.',
    groups: [
      {
        title: 'Switches',
        path: 'joints',
        inThrees: true,
        fields: [yesOrNo('homeSwitches', 'Every axis has a home switch', true)],
      },
      ...slides,
    ],
  };
}

export function gantrySection(typed: Typed): Section {
  const { written, complete } = typed;
  const joints = { cartesian: AXES, hbot: [2], delta: [] }[written.kinematics.type];
  const groups = joints.map((joint): Group => {
    const path = `joints[${joint}].secondMotor`;
    const { switchPosition = NaN, maxSkew = NaN } = complete.joints[joint].secondMotor ?? {};
    return {
      title: `Second motor on ${'XYZ'[joint]}`,
      inThrees: true,
      path,
      whenAdded: { name: `${written.joints[joint]?.name}2` },
      fields: [
        { kind: 'text', path: `${path}.name`, label: 'Name' },
        figure(`${path}.switchPosition`, 'Switch position', 'linear.position', {
          otherwise: switchPosition,
          hint: 'Adjust it to trim the squareness.',
        }),
        figure(`${path}.maxSkew`, 'Largest skew', 'linear.position', {
          otherwise: maxSkew,
          hint: 'Homing refuses to correct more.',
        }),
      ],
    };
  });
  const intro =
    'Homing squares an axis that has a motor and a home switch on each side. Two motors on one switch count as one.';
  return { title: 'Gantry', intro: groups.length > 0 ? intro : 'A delta has no gantry.', groups };
}

export function rotarySection(typed: Typed): Section {
  const path = `joints[${ROTARY}]`;
  const tolerance = figure(`${path}.tolerance`, 'Angle tolerance', 'rotary.position', {
    otherwise: DEFAULT_ROTARY_TOLERANCE,
  });
  const axis = { title: 'A axis', path, whenAdded: { name: 'A' }, fields: [...jointFields(ROTARY), tolerance] };
  const homing = {
    title: 'Homing of A',
    note: 'Without it, A counts from 0 wherever it stands when Fairpath starts.',
    path: `${path}.homing`,
    inThrees: true,
    whenAdded: {},
    fields: homingFields(typed, path, ROTARY),
  };
  return {
    title: 'Rotary axis',
    intro: 'A fourth axis that turns the part about X. Leave its travel empty if it can turn without end.',
    groups: typed.written.joints[ROTARY] ? [axis, homing] : [axis],
  };
}
