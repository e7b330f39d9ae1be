// A profile from the answer of GRBL or grblHAL to `$$`, and to `$I` and `$#` if those are there too.
import { ROTARY } from '../../../geometry/pose.ts';
import { AXES } from '../../../geometry/vector.ts';
import type { WrittenJoint, WrittenProfile } from '../../profile-schema.ts';
import {
  asCoreXy,
  assumedPathTolerance,
  assumedSpinUpTime,
  assumeNoSpindle,
  assumeNoSwitches,
  clamp,
  PERIOD,
  type Imported,
} from '../assumptions.ts';
import type { Reason, Report } from '../report.ts';
import type { Settings } from '../settings.ts';
import { quoted, type SourceFile } from '../source.ts';
import { GrblAxes, keyOf } from './axes.ts';
import { readListing } from './read-listing.ts';

const MODES = { laser: 1, lathe: 2 };
/** $30 as GRBL is delivered. */
const FACTORY_TOP_SPEED = 1000;
const STAND_IN_Z: WrittenJoint = { name: 'Z', maxVelocity: 5, maxAcceleration: 50, maxJerk: 500, min: -1, max: 0 };

const REASONS: readonly Reason[] = [
  [/^\$((1\d|80)[4-9]|1[1-3]3)$/, 'Further axes', 'Fairpath moves X, Y, Z and a rotary A.'],
  [/^\$([0-9]|1[4-9]|29|37|1[045]\d|2[0-9]\d)$/, 'Steps and wiring', 'They belong to the drive. A profile is in mm.'],
  [/^\$1[12]$/, 'Corners and arcs', 'Fairpath goes by its path tolerance and the jerk limits.'],
  [/^\$(2[3-7]|4[3-9]|1[789]\d|34[7-9])$/, 'Homing details', 'They are not in use, or Fairpath homes in its own way.'],
  [/^\$(21|40)$/, 'Limits', 'Fairpath always keeps to its soft limits, and always heeds a limit switch.'],
  [/^\$(3[013-68]|340|39[2-5])$/, 'Spindle details', 'They belong to the drive.'],
  [/^\$34[1-6]$/, 'Tool change', "The settings hold no position. Enter it, and the tool setter's, in the form."],
  [/^\$1[03]$/, 'Reports', 'They only concern what GRBL tells a sender.'],
];

export function importGrbl(file: SourceFile, _others: readonly SourceFile[], report: Report): Imported {
  const { settings, changed } = readListing(file);
  if (changed.length > 0)
    report.assume('Repeated settings', 'Each has several values. The last one counts.', ...changed);
  const axes = new GrblAxes(settings, report);
  const { linear, homeSwitches } = linearJoints(axes, report);
  const coreXy = axes.isBuiltWith('C') ? asCoreXy(report, linear) : undefined;
  const [first, second] = coreXy?.motors ?? linear;
  if (!settings.peek('', '[OPT]')) {
    const text =
      'The machine is no CoreXY, and has the usual machine zero. Paste the answer to $I as well to have that read.';
    report.assume('Build options', text);
  }
  if (!settings.number('', '$20')) {
    const text = 'Soft limits were off, so the travel may never have been set. Fairpath keeps to it: measure it.';
    report.assume('Travel', text, '$20', '$130, $131, $132');
  }
  const profile: WrittenProfile = {
    name: '',
    kinematics: coreXy?.kinematics ?? { type: 'cartesian' },
    period: PERIOD,
    pathTolerance: assumedPathTolerance(report),
    dialect: 'grbl',
    homeSwitches: homeSwitches && undefined,
    ...spindleOrLaser(settings, report),
    joints: [first, second, linear[2], rotaryJoint(settings, axes, report, homeSwitches)],
    g28Position: storedPlace(settings, report, 'G28', linear),
    g30Position: storedPlace(settings, report, 'G30', linear),
  };
  report.leaveTheRest(settings, REASONS);
  return { profile, places: ([0, 1, 2, 3] as const).map((axis) => settings.peek('', keyOf('rate', axis))?.place) };
}

function linearJoints(axes: GrblAxes, report: Report): { linear: WrittenJoint[]; homeSwitches: boolean } {
  const lacksZ = axes.travelOf(2) !== undefined && (axes.travelOf(2) === 0 || !axes.isSetUp(2));
  const isHomed = AXES.every((axis) => axes.orderOf(axis) !== undefined) && !lacksZ;
  if (axes.isHomingEnabled && isHomed) {
    report.assume(
      'Home switches',
      'X, Y and Z each have one. If Z has none, as on many lasers, switch them off in the form.',
      '$22',
    );
    return { linear: AXES.map((axis) => axes.switchedJoint(axis)), homeSwitches: true };
  }
  const why = axes.isHomingEnabled ? 'Homing leaves out one of X, Y and Z.' : 'Homing is switched off.';
  assumeNoSwitches(report, `${why} Machine zero is taken to be the front left corner, with Z at the top.`, '$22');
  if (lacksZ)
    report.assume(
      'Z axis',
      'Its settings are zero. A profile needs a Z, so it has a slow one of 1 mm.',
      '$112, $122, $132',
    );
  const linear = AXES.map((axis) => (axis === 2 && lacksZ ? STAND_IN_Z : axes.unswitchedJoint(axis)));
  return { linear, homeSwitches: false };
}

function rotaryJoint(
  settings: Settings,
  axes: GrblAxes,
  report: Report,
  homeSwitches: boolean,
): WrittenProfile['joints'][3] {
  const rate = settings.peek('', keyOf('rate', ROTARY));
  if (!rate || Number(rate.value) === 0) return undefined;
  const isRotary = axes.bit('$376', 0);
  if (isRotary === false) return undefined;
  if (isRotary === undefined) report.assume('A axis', 'It is rotary, and its settings are in degrees.', rate.key);
  if (axes.travelOf(ROTARY) && homeSwitches && axes.orderOf(ROTARY) !== undefined) return axes.switchedJoint(ROTARY);
  report.assume('Travel of A', 'It turns without end, and has no home switch.', keyOf('travel', ROTARY));
  return axes.motor(ROTARY);
}

function spindleOrLaser(settings: Settings, report: Report): Pick<WrittenProfile, 'spindle' | 'laser'> {
  const mode = settings.number('', '$32');
  if (mode === MODES.lathe) settings.refuse('', '$32', 'says that this is a lathe, which Fairpath cannot run');
  const top = settings.number('', '$30') || undefined;
  if (mode === MODES.laser) {
    return { laser: { fullPowerS: top ?? settings.refuse('', '$30', 'must give the S of full power in laser mode') } };
  }
  if (top === undefined) {
    assumeNoSpindle(report);
    return {};
  }
  if (top <= FACTORY_TOP_SPEED) {
    report.assume(
      'Spindle',
      `Its top speed is ${top} rpm, which may be only a scale for S. Enter the true one.`,
      '$30',
    );
  }
  const least = settings.number('', '$31') || undefined;
  if (least !== undefined && least >= top) {
    report.leave(
      'Lowest spindle speed',
      'It is not below the top speed, which makes the spindle one of fixed speed.',
      '$31',
    );
  }
  const spinUpTime = settings.number('', '$394') || assumedSpinUpTime(report);
  return { spindle: { minRpm: least !== undefined && least < top ? least : undefined, maxRpm: top, spinUpTime } };
}

function storedPlace(
  settings: Settings,
  report: Report,
  code: 'G28' | 'G30',
  linear: readonly WrittenJoint[],
): WrittenProfile['g28Position'] {
  const key = `[${code}]`;
  const listed = settings.take('', key)?.value ?? '0,0,0';
  const wanted = listed.split(',').map((figure) => (figure.trim() === '' ? NaN : Number(figure)));
  if (wanted.length < AXES.length || !wanted.every(Number.isFinite)) {
    settings.refuse('', key, `must list X, Y and Z, not ${quoted(listed)}`);
  }
  // Unlike the settings, positions are listed in the units of $13.
  const scale = Number(settings.peek('', '$13')?.value) === 1 ? 25.4 : 1;
  const [x, y, z] = AXES.map((axis) => clamp(wanted[axis] * scale, linear[axis]));
  if ([x, y, z].some((position, axis) => position !== wanted[axis] * scale)) {
    report.assume('G28 and G30', 'Its place is outside the travel, so it goes to the nearest point inside.', code);
  }
  return x === 0 && y === 0 && z === 0 ? undefined : { x, y, z };
}
