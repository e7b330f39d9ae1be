// A profile from a LinuxCNC INI file.
import { MAX_PATH_TOLERANCE, MAX_PERIOD, MIN_PATH_TOLERANCE, MIN_PERIOD } from '../../limits.ts';
import { problemsOfPlace } from '../../place-checks.ts';
import type { WrittenProfile } from '../../profile-schema.ts';
import { assumedPathTolerance, assumedSpinUpTime, assumeNoSpindle, PERIOD, type Imported } from '../assumptions.ts';
import { checked } from '../checked.ts';
import type { Reason, Report } from '../report.ts';
import type { Settings } from '../settings.ts';
import { quoted, type SourceFile } from '../source.ts';
import { IniJoints } from './joints.ts';
import { mechanicsOf } from './mechanics.ts';
import { readIni } from './read-ini.ts';

const INCH = 25.4;
const NANOSECONDS = 1e9;

const REASONS: readonly Reason[] = [
  [/ COMP_FILE/, 'Screw compensation', 'Fairpath makes up for backlash, but not for errors of pitch.'],
  [/JERK$/, 'Jerk limits', 'LinuxCNC heeds them only with PLANNER_TYPE = 1, so they were not in use.'],
  [/ TOOL_TABLE$/, 'Tool table', 'It is a file of its own. Import it on the Tools page.'],
  [/ PARAMETER_FILE$/, 'Work offsets', 'They are in a file of their own, with G28 and G30. Set them again.'],
  [
    / (REMAP|SUBROUTINE_PATH|USER_M_PATH|ON_ABORT_COMMAND)$|^\[PYTHON/,
    'Own codes',
    'Fairpath runs no remapped codes or outside subroutines.',
  ],
  [/ RS274NGC_STARTUP_CODE$/, 'Start-up code', 'Only its G20 or G21 and its G64 P are taken.'],
  [
    /^\[EMCIO/,
    'Tool changer',
    'Fairpath has the operator change each tool, at one position, with the spindle stopped.',
  ],
  [/^\[(JOINT|AXIS)_.*(HOME|INDEXER)/, 'Homing details', 'They are not in use, or Fairpath homes in its own way.'],
  [
    /^\[(JOINT|AXIS)_.* (M.._LIMIT|MAX_VELOCITY|MAX_ACCELERATION)$/,
    'Other limits',
    'They are of axes that are left out, or follow from the kinematics.',
  ],
  [
    /^\[(JOINT|AXIS|SPINDLE)_|^\[(HAL|HOSTMOT2|HMOT|EMCMOT)\]/,
    'Drive tuning and wiring',
    'They belong to the drive, as does all in the HAL files.',
  ],
  [/^\[TRAJ/, 'Planner settings', 'Fairpath goes by its path tolerance and the limits of each axis.'],
  [/^\[(DISPLAY|FILTER|HALUI|APPLICATIONS|TASK|EMC)\]/, 'Screen and system', 'They only concern LinuxCNC itself.'],
];

export function importLinuxCnc(main: SourceFile, others: readonly SourceFile[], report: Report): Imported {
  const settings = readIni(main, others);
  const joints = new IniJoints(settings, report);
  const { sections, ...mechanics } = mechanicsOf({ settings, report, joints, files: [main, ...others] });
  const unit = joints.machineUnit('LINEAR');
  const profile: WrittenProfile = {
    name: settings.take('EMC', 'MACHINE')?.value ?? '',
    period: periodOf(settings, report),
    ...readingOf(settings, report, unit),
    spindle: spindleOf(settings, report),
    ...mechanics,
  };
  const imported = { profile, places: sections.map((section) => settings.placeOfSection(section)) };
  const toolChangePosition = toolChangePositionOf(settings, report, unit, imported);
  report.leaveTheRest(settings, REASONS);
  return { ...imported, profile: { ...profile, toolChangePosition } };
}

function periodOf(settings: Settings, report: Report): number {
  const period = (settings.positive('EMCMOT', 'SERVO_PERIOD') ?? NaN) / NANOSECONDS;
  if (period >= MIN_PERIOD && period <= MAX_PERIOD) return period;
  report.assume(
    'Setpoint period',
    `${PERIOD * 1000} ms, since the file gives none that Fairpath can plan for.`,
    '[EMCMOT] SERVO_PERIOD',
  );
  return PERIOD;
}

function readingOf(settings: Settings, report: Report, unit: number): Pick<WrittenProfile, 'units' | 'pathTolerance'> {
  const startUp =
    (settings.peek('RS274NGC', 'RS274NGC_STARTUP_CODE') ?? settings.peek('EMC', 'RS274NGC_STARTUP_CODE'))?.value ?? '';
  const isInch = /G20(?![\d.])/i.test(startUp) || (unit === INCH && !/G21(?![\d.])/i.test(startUp));
  const blending = /G64\s*P\s*(\d*\.?\d+)/i.exec(startUp)?.[1];
  const tolerance = Number(blending ?? settings.number('RS274NGC', 'G64_DEFAULT_TOLERANCE')) * (isInch ? INCH : 1);
  const isUsable = tolerance >= MIN_PATH_TOLERANCE && tolerance <= MAX_PATH_TOLERANCE;
  return { pathTolerance: isUsable ? tolerance : assumedPathTolerance(report), units: isInch ? 'inch' : undefined };
}

function spindleOf(settings: Settings, report: Report): WrittenProfile['spindle'] {
  const speed = (end: 'MIN' | 'MAX'): number | undefined =>
    settings.number('SPINDLE_0', `${end}_FORWARD_VELOCITY`) ||
    settings.number('DISPLAY', `${end}_SPINDLE_0_SPEED`) ||
    undefined;
  const [minRpm, maxRpm] = [speed('MIN'), speed('MAX')];
  if (maxRpm === undefined) return void assumeNoSpindle(report);
  const hasRange = minRpm === undefined || minRpm < maxRpm;
  if (!hasRange) report.leave('Lowest spindle speed', 'It is not below the top speed.');
  return { minRpm: hasRange ? minRpm : undefined, maxRpm, spinUpTime: assumedSpinUpTime(report) };
}

function toolChangePositionOf(
  settings: Settings,
  report: Report,
  unit: number,
  imported: Imported,
): WrittenProfile['toolChangePosition'] {
  const [section, key] = ['EMCIO', 'TOOL_CHANGE_POSITION'];
  const written = settings.take(section, key)?.value;
  if (written === undefined) return undefined;
  const figures = written.split(/\s+/).map((figure) => Number(figure) * unit);
  if (figures.length < 3 || !figures.every(Number.isFinite))
    settings.refuse(section, key, `must list X, Y and Z, not ${quoted(written)}`);
  const [x, y, z] = figures;
  const label = `[${section}] ${key}`;
  if ([...problemsOfPlace(checked(imported).profile, key, { x, y, z })].length > 0) {
    return void report.leave('Tool-change position', 'It lies outside the travel.', label);
  }
  report.assume(
    'Tool change',
    "The tool goes to this position's Z first, and crosses at that height. See that it is clear.",
    label,
  );
  return { x, y, z };
}
