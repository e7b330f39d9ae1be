// A profile in a few words, for the list and the summary.
import { TITLES as DIALECT_NAMES } from '../../core/gcode/dialects.ts';
import { AXES } from '../../core/geometry/vector.ts';
import { fullWidthHeights, workRadiusOf } from '../../core/machine/delta-reach.ts';
import type { Profile, Range } from '../../core/machine/profile.ts';
import { hasRotary } from '../../core/machine/rotary.ts';
import { safeHeightOf } from '../../core/machine/safe-height.ts';
import { isEndless, slidesOf } from '../../core/machine/slides.ts';
import { describeConnection } from './connection/kinds.ts';
import { quantityOf } from './form/layout.ts';
import { BUILD_NAMES } from './form/motion-sections.ts';
import { figureOf, scaleOf, withUnit, type LengthUnit, type Motion } from './form/scales.ts';

export function sizeOf(profile: Profile, length: LengthUnit): string {
  const { kinematics, joints } = profile;
  const rounded = (size: number): number => Number((size / length.perShown).toFixed(length.unit === 'mm' ? 0 : 1));
  const span = ({ min, max }: Range): number => rounded(max - min);
  const sizes =
    kinematics.type === 'delta'
      ? [`Ø${rounded(2 * workRadiusOf(kinematics))}`, span(fullWidthHeights(kinematics, joints))]
      : AXES.map((axis) => span(slidesOf(profile)[axis]));
  return `${sizes.join(' × ')} ${length.unit}${hasRotary(profile) ? ', with A' : ''}`;
}

export const AXIS_COLUMNS = ['Axis', 'Travel', 'Top speed', 'Acceleration', 'Homing'];

/** An H-bot's X and Y are given with their motors' limits. */
export function axisRowsOf(profile: Profile, length: LengthUnit): string[][] {
  return slidesOf(profile).map((slide, axis) => {
    const { name, min, max, homing, secondMotor } = slide;
    const { maxVelocity, maxAcceleration } = profile.joints[axis];
    const scale = (motion: Motion): LengthUnit => scaleOf(quantityOf(axis, motion), length);
    const coarse = (value: number, motion: Motion): string => withUnit(value, scale(motion), 1);
    const bySwitch = `${homing?.towards === 'min' ? '−' : '+'} end`;
    return [
      secondMotor ? `${name}, ${secondMotor.name}` : name,
      isEndless(slide) ? 'Endless' : `${figureOf(min, scale('position'))} to ${withUnit(max, scale('position'))}`,
      coarse(maxVelocity, 'speed'),
      coarse(maxAcceleration, 'acceleration'),
      !homing
        ? 'None'
        : profile.homeSwitches === false
          ? `By hand, ${figureOf(homing.parkPosition, scale('position'))}`
          : bySwitch,
    ];
  });
}

export function factsOf(profile: Profile, length: LengthUnit): [string, string][] {
  const { kinematics, spindle, laser, toolChangePosition, toolSetter, dialect = 'linuxcnc', units = 'mm' } = profile;
  const at = ({ x, y }: { x: number; y: number }): string => `X${figureOf(x, length)} Y${figureOf(y, length)}`;
  const range = spindle
    ? `${spindle.minRpm ?? 0} to ${spindle.maxRpm} rpm, ${spindle.spinUpTime} s to top speed`
    : 'Any speed';
  const play = profile.joints.flatMap(({ name, backlash }, joint) =>
    backlash ? `${name} ${withUnit(backlash, scaleOf(quantityOf(joint, 'position'), length))}` : [],
  );
  return [
    ['Drive', describeConnection(profile)],
    [
      'Build',
      `${BUILD_NAMES[kinematics.type]}, ${profile.homeSwitches === false ? 'homed by hand' : 'with home switches'}`,
    ],
    laser ? ['Laser', `Full power at S${laser.fullPowerS}`] : ['Spindle', range],
    ['Path tolerance', withUnit(profile.pathTolerance, length)],
    ['Backlash', play.join(', ') || 'None'],
    ['Safe height', `Z${figureOf(safeHeightOf(profile), length)}`],
    [
      'Tool change',
      toolChangePosition
        ? `At ${at(toolChangePosition)} Z${figureOf(toolChangePosition.z, length)}`
        : 'Where the program stops',
    ],
    ['Tool setter', toolSetter ? `At ${at(toolSetter)}` : 'None'],
    ['Programs', `Read as ${DIALECT_NAMES[dialect]}, starting in ${units === 'mm' ? 'mm' : 'inches'}`],
  ];
}
