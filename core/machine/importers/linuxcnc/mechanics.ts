// Which joint moves what, for the three of LinuxCNC's kinematics that Fairpath has too.
import type { WrittenJoint, WrittenProfile } from '../../profile-schema.ts';
import { asCoreXy, assumeNoSwitches, clamp } from '../assumptions.ts';
import type { Report } from '../report.ts';
import type { Settings } from '../settings.ts';
import { quoted, type SourceFile } from '../source.ts';
import type { IniJoints, JointSource } from './joints.ts';

/** The order of the joints, unless trivkins is given another. */
const LETTERS = 'XYZABCUVW';
/** What lineardeltakins has until a HAL file sets others. */
const BUILT_IN_DELTA = { R: 130.25, L: 269 };

export interface Mechanics extends Pick<WrittenProfile, 'kinematics' | 'joints' | 'homeSwitches'> {
  /** Each joint's own. */
  readonly sections: readonly string[];
}

interface Reading {
  readonly settings: Settings;
  readonly report: Report;
  readonly joints: IniJoints;
  readonly files: readonly SourceFile[];
}

type Linear = { kinematics: WrittenProfile['kinematics']; linear: readonly WrittenJoint[] };

export function mechanicsOf(reading: Reading): Mechanics {
  const { settings, report, joints } = reading;
  const isOldStyle = !settings.hasSection('KINS') && settings.hasSection('AXIS_0');
  if (isOldStyle)
    report.assume('Kinematics', 'The file is from before LinuxCNC 2.8 and names none. Each axis has its own motor.');
  const written = isOldStyle
    ? 'trivkins'
    : (settings.take('KINS', 'KINEMATICS')?.value ?? settings.lack('KINS', 'KINEMATICS', 'the build of the machine'));
  const [module] = written.split(/\s/);
  if (!['trivkins', 'corexykins', 'lineardeltakins'].includes(module)) {
    settings.refuse(
      'KINS',
      'KINEMATICS',
      `is ${quoted(module)}; Fairpath has trivkins, corexykins and lineardeltakins`,
    );
  }
  const letters = (/coordinates\s*=\s*"?([a-z]+)/i.exec(written)?.[1].toUpperCase() ?? LETTERS).slice(
    0,
    settings.number('KINS', 'JOINTS'),
  );
  const inUse = settings.take('TRAJ', 'COORDINATES')?.value.toUpperCase() ?? letters;
  const sourcesOf = (name: string): JointSource[] =>
    [...letters].flatMap((letter, index) => {
      if (letter !== name || !inUse.includes(name)) return [];
      const motion = name === 'A' ? 'ANGULAR' : 'LINEAR';
      return isOldStyle
        ? { name, motion, section: `AXIS_${index}` }
        : { name, motion, section: `JOINT_${index}`, axis: `AXIS_${name}` };
    });
  const xyz = [...'XYZ'].map((name) => {
    const sources = sourcesOf(name);
    return sources.length > 0
      ? sources
      : settings.refuse('TRAJ', 'COORDINATES', `gives no ${name} axis; Fairpath needs X, Y and Z`);
  });
  const { kinematics, linear } =
    module === 'trivkins'
      ? ({ kinematics: { type: 'cartesian' }, linear: xyz.map((sources) => joints.joint(sources)) } as const)
      : (module === 'corexykins' ? coreXy : linearDelta)(reading, xyz);
  const [rotary, ...furtherRotaries] = sourcesOf('A');
  for (const { section } of furtherRotaries) report.leave('Further motors', 'A has one motor.', `[${section}]`);
  const furtherAxes = [...LETTERS.slice(4)].filter((name) => inUse.includes(name));
  if (furtherAxes.length > 0) report.leave('Further axes', 'Fairpath moves X, Y, Z and A.', furtherAxes.join(', '));
  if (joints.unswitched.length > 0) {
    assumeNoSwitches(report, 'Not every joint searches for a switch that Fairpath can use.', ...joints.unswitched);
  }
  return {
    kinematics,
    homeSwitches: joints.unswitched.length === 0 && undefined,
    joints: [linear[0], linear[1], linear[2], rotary && joints.rotaryJoint(rotary)],
    sections: [...xyz.map(([{ section }]) => section), rotary?.section ?? ''],
  };
}

/** LinuxCNC's joints are X + Y and X − Y, and it homes those. Fairpath's switches belong to X and Y. */
function coreXy({ joints, report }: Reading, [[first], [second], z]: readonly JointSource[][]): Linear {
  const [sum, difference] = [first, second].map((source) => joints.figure(source, 'HOME') ?? 0);
  const slides = [first, second].map((source, axis): WrittenJoint => {
    const travel = joints.travel([{ ...source, section: source.axis ?? source.section }]);
    const parkPosition = clamp((sum + (axis === 0 ? difference : -difference)) / 2, travel);
    joints.unswitched.push(`[${source.section}]`);
    return { name: source.name, ...joints.limits([source]), ...travel, homing: { parkPosition } };
  });
  const { kinematics, motors } = asCoreXy(report, slides);
  return { kinematics, linear: [...motors, joints.joint(z)] };
}

function linearDelta({ joints, report, files }: Reading, towers: readonly JointSource[][]): Linear {
  const [radius, armLength] = (['R', 'L'] as const).map((pin) => {
    const command = new RegExp(`^[^#;\\n]*\\bsetp\\s+lineardeltakins\\.${pin}\\s+(\\d+\\.?\\d*)`, 'm');
    const written = files.map(({ text }) => command.exec(text)?.[1]).find((found) => found !== undefined);
    if (written === undefined) {
      const text = `LinuxCNC's own: towers on a radius of ${BUILT_IN_DELTA.R}, and arms of ${BUILT_IN_DELTA.L}. Choose the HAL file that sets yours as well, or enter them.`;
      report.assume("The delta's size", text, `lineardeltakins.${pin}`);
    }
    return Number(written ?? BUILT_IN_DELTA[pin]) * joints.machineUnit('LINEAR');
  });
  report.assume(
    'Direction of X and Y',
    'The first tower stands on +X in Fairpath and on +Y in LinuxCNC, so the work turns by 90°.',
  );
  const linear = towers.map(([{ section, motion }], tower) => {
    const { homing, ...joint } = joints.joint([{ name: `Tower ${tower + 1}`, section, motion }]);
    return { ...joint, homing: { ...homing, order: undefined } };
  });
  return { kinematics: { type: 'delta', radius, armLength }, linear };
}
