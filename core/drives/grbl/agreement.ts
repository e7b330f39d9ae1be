// Whether the profile and the board describe the same machine.
import { POSE_AXIS_NAMES, ROTARY, type PoseAxis } from '../../geometry/pose.ts';
import type { GrblFigures } from '../../machine/connection/grbl-figures.ts';
import type { Profile, Range } from '../../machine/profile.ts';
import { hasRotary, jointsOf } from '../../machine/rotary.ts';
import { isEndless, slidesOf } from '../../machine/slides.ts';

export interface Agreement {
  /** Each forbids working with the board. No full stop. */
  readonly faults: string[];
  readonly remarks: string[];
}

/** Settings are listed to three decimals. */
const SLACK = 0.001;
const SPEED_SLACK_SHARE = 0.01;
/** Steps a second that leave an 8-bit processor time for anything else. */
const GRBL_STEP_RATE = 30_000;
/** In grblHAL's $10. */
const [PINS_BIT, PROBE_BIT] = [4, 7];
const TAKE_FIGURES = "Take the board's figures on the Machine page";

const shown = (value: number): number => Number(value.toFixed(3));
const shownRange = ({ min, max }: Range): string => `${shown(min)} to ${shown(max)}`;

/** What is added to the board's machine coordinate to give the profile's. Both have the home switch in common. */
export function zeroShiftOf(profile: Profile, board: GrblFigures, axis: PoseAxis): number {
  const [ours, theirs] = [slidesOf(profile).at(axis)?.homing, board.homing(axis)];
  return ours && theirs && profile.homeSwitches !== false ? ours.switchPosition - theirs.switchPosition : 0;
}

export function agreementOf(profile: Profile, board: GrblFigures, axisCount: number): Agreement {
  const agreement: Agreement = { faults: [], remarks: [] };
  const { faults, remarks } = agreement;
  if (profile.kinematics.type === 'delta') faults.push('Fairpath cannot run a delta through a GRBL board');
  if (hasRotary(profile) && axisCount <= ROTARY) faults.push('The profile has an A axis, but the board has none');
  compareHoming(profile, board, agreement);
  compareTool(profile, board, agreement);
  compareSpeeds(profile, board, agreement);
  if (board.family === 'grblHAL') checkReporting(board, agreement);
  for (const [name, line] of board.startUpBlocks) {
    const moves = /[XYZA]/.test(line) && !/G92|G43\.1/.test(line);
    if (!moves && !/M0?[34](?!\d)|G(10|28|30)/.test(line)) continue;
    faults.push(
      `The board's start-up block ${name}=${line} moves, starts or stores something, and would run at every Stop. Clear it with "${name}="`,
    );
  }
  if (profile.joints.some((joint) => joint.backlash)) {
    remarks.push("The profile's backlash is not taken up, since the board plans the motion.");
  }
  if (profile.joints.some((joint) => joint.secondMotor)) {
    remarks.push("The board drives and squares the gantry by its own settings, not by the profile's second motor.");
  }
  return agreement;
}

/** grblHAL can be set to leave out what the others always do. */
function checkReporting(board: GrblFigures, { faults, remarks }: Agreement): void {
  if (board.bit(39) === false) faults.push('The board may ignore a feed hold, as $39 is 0. Set $39=1');
  if (board.bit(10, PINS_BIT) === false) remarks.push('The board does not report its switches. Set $10=511.');
  if (board.bit(10, PROBE_BIT) === false) remarks.push('The board does not report where a probe trips. Set $10=511.');
}

function compareHoming(profile: Profile, board: GrblFigures, agreement: Agreement): void {
  const { faults, remarks } = agreement;
  if (profile.homeSwitches === false) {
    if (board.bit(20)) {
      faults.push(`The board's soft limits ($20) need homing, but the profile has no home switches. ${TAKE_FIGURES}`);
    } else if (board.bit(22)) remarks.push('The board can home ($22), but the profile has no home switches.');
  } else if (board.bit(22) === false) {
    faults.push(`The profile has home switches, but the board's homing is off ($22=0). ${TAKE_FIGURES}, or set $22=1`);
  } else {
    for (const axis of jointsOf(profile)) compareTravel(profile, board, axis, agreement);
    compareZeros(profile, board, agreement);
  }
}

function compareTravel(profile: Profile, board: GrblFigures, axis: PoseAxis, { faults, remarks }: Agreement): void {
  const slide = slidesOf(profile)[axis];
  if (!slide.homing || isEndless(slide)) return;
  const [name, key] = [POSE_AXIS_NAMES[axis], `$${130 + axis}`];
  const isDownward = board.bit(23, axis);
  if (isDownward !== undefined && isDownward !== (slide.homing.towards === 'min')) {
    const [theirs, ours] = isDownward ? ['lower', 'upper'] : ['upper', 'lower'];
    faults.push(`The board homes ${name} to its ${theirs} end ($23), but the profile to its ${ours}. ${TAKE_FIGURES}`);
    return;
  }
  const overTravel = (theirs: string): void => {
    const text = `The profile lets ${name} go from ${shownRange(slide)}, but the board has only ${theirs} (${key})`;
    if (board.bit(20)) faults.push(`${text}. ${TAKE_FIGURES}`);
    else remarks.push(`${text}. Its soft limits are off, so the profile's apply.`);
  };
  const homing = board.homing(axis);
  if (!homing) {
    const travel = board.travel(axis) ?? Infinity;
    if (slide.max - slide.min > travel + SLACK) overTravel(`a travel of ${travel}`);
    return;
  }
  const shift = zeroShiftOf(profile, board, axis);
  const isWithin = ({ min, max }: Range): boolean =>
    slide.min >= min + shift - SLACK && slide.max <= max + shift + SLACK;
  if (!isWithin(homing.range)) overTravel(shownRange({ min: homing.range.min + shift, max: homing.range.max + shift }));
  else if (!isWithin(homing.clearRange)) {
    remarks.push(`The profile lets ${name} go right up to a switch, which the board takes for a hard limit ($21).`);
  }
}

function compareZeros(profile: Profile, board: GrblFigures, { remarks }: Agreement): void {
  const shifted = jointsOf(profile).filter((axis) => Math.abs(zeroShiftOf(profile, board, axis)) > SLACK);
  if (shifted.length === 0) return;
  const ours = shifted.map((axis) => `${POSE_AXIS_NAMES[axis]}0`).join(' ');
  const theirs = shifted
    .map((axis) => `${POSE_AXIS_NAMES[axis]}${shown(-zeroShiftOf(profile, board, axis))}`)
    .join(' ');
  remarks.push(`Machine ${ours} is the board's ${theirs}, so other senders show other positions.`);
}

function compareTool({ laser, spindle }: Profile, board: GrblFigures, { faults, remarks }: Agreement): void {
  const topS = board.setting(30);
  if (laser && board.isLaser === false) {
    faults.push('The profile has a laser, but the board is not in laser mode, and would burn in rapids. Set $32=1');
  }
  if (!laser && board.isLaser) {
    faults.push(`The board is in laser mode, but the profile has no laser. ${TAKE_FIGURES}, or set $32=0`);
  }
  if (laser)
    remarks.push('If the computer or the cable fails in a cut under M3, the board leaves the beam on. Use M4.');
  if (spindle && topS && topS !== spindle.maxRpm) {
    remarks.push(`The board gives full speed at S${topS} ($30), but the profile's top speed is ${spindle.maxRpm} rpm.`);
  }
}

function compareSpeeds(profile: Profile, board: GrblFigures, { remarks }: Agreement): void {
  const namesWhere = (isSo: (ours: number, theirs: number) => boolean): string =>
    jointsOf(profile)
      .filter((axis) =>
        (['maxVelocity', 'maxAcceleration'] as const).some((limit) =>
          isSo(profile.joints[axis][limit], board[limit](axis) ?? profile.joints[axis][limit]),
        ),
      )
      .map((axis) => POSE_AXIS_NAMES[axis])
      .join(', ');
  const slower = namesWhere((ours, theirs) => theirs < ours * (1 - SPEED_SLACK_SHARE));
  const faster = namesWhere((ours, theirs) => theirs > ours * (1 + SPEED_SLACK_SHARE));
  if (slower) {
    remarks.push(
      `The board keeps ${slower} below the profile's speed or acceleration, so jobs take longer than shown.`,
    );
  }
  if (faster) {
    remarks.push(`The board allows ${faster} more than the profile does. Rapids and acceleration are the board's.`);
  }
  const tooFine = jointsOf(profile)
    .filter((axis) => (board.maxVelocity(axis) ?? 0) * (board.setting(100 + axis) ?? 0) > GRBL_STEP_RATE)
    .map((axis) => `${POSE_AXIS_NAMES[axis]} ($${110 + axis})`);
  if (board.family === 'Grbl' && tooFine.length > 0) {
    remarks.push(
      `Lower the board's top speed of ${tooFine.join(', ')}: above ${GRBL_STEP_RATE} steps a second an Arduino stutters, and heeds a feed hold late.`,
    );
  }
  if (board.maxVelocity(0) === undefined) remarks.push("The board lists no limits, so the profile's are unchecked.");
}
