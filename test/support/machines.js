import { prepareProgram } from '../../core/control/preflight.ts';
import { scheduleProgram } from '../../core/control/job/schedule.ts';
import { isRefused } from '../../core/gcode/program.ts';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { Timeline } from '../../core/planner/timeline.ts';
import { kinematicsOf } from '../../core/machine/kinematics/index.ts';

export const START = { position: [0, 0, 0, 0], offsets: ZERO_OFFSETS, workSystem: 'G54' };

/** 100 mm/s, 1000 mm/s², 30,000 mm/s³ and 10 µm, unless changed. */
export function mill(changes = {}, jointChanges = {}) {
  const joint = { maxVelocity: 100, maxAcceleration: 1000, maxJerk: 30_000, min: -200, max: 200, ...jointChanges };
  const joints = ['X', 'Y', 'Z'].map((name) => ({ name, ...joint }));
  const profile = { name: 'mill', kinematics: { type: 'cartesian' }, period: 0.001, pathTolerance: 0.01, joints };
  return readProfile(JSON.stringify({ ...profile, ...changes }));
}

export function programOf(text, profile) {
  const program = prepareProgram(text, START, profile);
  if (isRefused(program.findings)) throw new Error(JSON.stringify(program.findings));
  return program;
}

/** Plans a program, and samples the tool's position at every period. */
export function planned(text, profile = mill()) {
  const program = programOf(text, profile);
  const kinematics = kinematicsOf(profile);
  const slots = [...scheduleProgram(program, profile)];
  const windows = slots.filter((slot) => slot.window);
  const fallbacks = windows.filter((slot) => slot.window.fallback);
  const cycleTime = slots.at(-1)?.end ?? 0;
  return {
    program,
    cycleTime,
    slots,
    windows: windows.map((slot) => slot.window),
    fallbacks: fallbacks.length,
    fallbackTime: fallbacks.reduce((sum, slot) => sum + slot.end - slot.start, 0),
    get setpoints() {
      const timeline = new Timeline(kinematics.toJoints(program.start));
      for (const { start, window } of windows) timeline.splice(start, window.stretch.trajectory);
      const length = Math.round(cycleTime / profile.period) + 1;
      return Array.from({ length }, (_, i) => kinematics.toTool(timeline.stateAt(i * profile.period).position));
    },
  };
}

/** A few seconds of lines, corners, arcs and a reversal, at changing feeds. */
export const MIXED_PROGRAM = `G21 G90
G0 Z2
G1 Z-1 F1200
G1 X20 F6000
G3 X25 Y5 J5
G1 Y15
G2 X25 Y15 I3 Z-2
G1 X10 Y18 F3000
G1 X14 Y17.2
G6.2 P4 K0 X14 Y17.2 R1 F6000
K0 X5 Y30 R1
K0 X-8 Y4 R2
K0 X0 Y10 R1
K1
K1
K1
K1
G0 Z5
M2
`;
