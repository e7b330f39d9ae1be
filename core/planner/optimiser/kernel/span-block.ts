// One span's part of the system. Its limits add springs and forces here, in blocks shaped for vector instructions, and
// the sum goes into the banded matrix once. A jet's first entry, the value, is no unknown: the force takes its place.
import { LANES, Numbers, plus, sum, times } from './numbers';
import { JET, jetOf, joints } from './spline';
import { controlIndex, durationIndex, matrixRow, step } from './system';

/** For each pair of joints, control points by control points. */
const CONTROLS = changetype<Numbers>(memory.data(8 * LANES * LANES * 16, 16));
/** For each joint, control points by jet. */
const MIXED = changetype<Numbers>(memory.data(8 * LANES * 4 * JET, 16));
/** Durations by jet. */
const DURATIONS = changetype<Numbers>(memory.data(8 * 5 * JET, 16));
/** The solved step: in the durations, as a jet with no value, and in each joint's four control points. */
const DURATION_STEP = changetype<Numbers>(memory.data(8 * JET, 16));
const CONTROL_STEP = changetype<Numbers>(memory.data(8 * LANES * 4, 16));

function controlsBlock(joint: i32, other: i32): Numbers {
  return CONTROLS.from(16 * (joint * joints + other));
}

function addWeights(block: Numbers, row: Numbers, stiffness: f64): void {
  block.addScaled(stiffness * row[0], row);
  block.from(4).addScaled(stiffness * row[1], row);
  block.from(8).addScaled(stiffness * row[2], row);
  block.from(12).addScaled(stiffness * row[3], row);
}

/** Adds each of a joint's nine slopes times the jet `early`, `middle`, `late`. */
function addSlopes(row: Numbers, joint: i32, early: v128, middle: v128, late: v128): void {
  for (let i = 0; i < 4; i++) {
    const target = MIXED.from(JET * (4 * joint + i));
    const weight = row[i];
    target.addToPair(0, weight, early);
    target.addToPair(2, weight, middle);
    target.addToPair(4, weight, late);
  }
  for (let i = 0; i < 5; i++) {
    const target = DURATIONS.from(JET * i);
    const slope = jetOf(row, joint)[1 + i];
    target.addToPair(0, slope, early);
    target.addToPair(2, slope, middle);
    target.addToPair(4, slope, late);
  }
}

/** A spring and a force on one joint's value in a row. */
export function addJointSpring(row: Numbers, joint: i32, stiffness: f64, force: f64): void {
  const jet = jetOf(row, joint);
  addWeights(controlsBlock(joint, joint), row, stiffness);
  addSlopes(row, joint, f64x2(force, stiffness * jet[1]), times(stiffness, jet.pair(2)), times(stiffness, jet.pair(4)));
}

/** A spring, as a symmetric matrix, and a force on all joints' values in a row. */
export function addSpring(row: Numbers, stiffness: Numbers, force: Numbers): void {
  for (let joint = 0; joint < joints; joint++) {
    let early = f64x2.splat(0);
    let middle = early;
    let late = early;
    for (let other = 0; other < joints; other++) {
      const entry = stiffness[LANES * joint + other];
      const jet = jetOf(row, other);
      early = plus(early, entry, jet.pair(0));
      middle = plus(middle, entry, jet.pair(2));
      late = plus(late, entry, jet.pair(4));
      if (other >= joint) addWeights(controlsBlock(joint, other), row, entry);
    }
    addSlopes(row, joint, f64x2.replace_lane(early, 0, force[joint]), middle, late);
  }
}

/** Adds the blocks to the system's upper triangle, and clears them for the next span. */
export function flushSpan(span: i32): void {
  for (let i = 0; i < 5; i++) {
    const unknown = durationIndex(span - 2 + i);
    const target = matrixRow(unknown);
    step[unknown] += DURATIONS[JET * i];
    for (let k = i; k < 5; k++) target[durationIndex(span - 2 + k)] += DURATIONS[JET * i + 1 + k];
  }
  for (let joint = 0; joint < joints; joint++) {
    for (let i = 0; i < 4; i++) {
      const unknown = controlIndex(span + i, joint);
      const target = matrixRow(unknown);
      const mixed = MIXED.from(JET * (4 * joint + i));
      step[unknown] += mixed[0];
      for (let k = 0; k <= i; k++) matrixRow(durationIndex(span - 2 + k))[unknown] += mixed[1 + k];
      for (let k = i + 1; k < 5; k++) target[durationIndex(span - 2 + k)] += mixed[1 + k];
      for (let other = 0; other < joints; other++) {
        const block = other < joint ? controlsBlock(other, joint) : controlsBlock(joint, other);
        for (let k = other < joint ? i + 1 : i; k < 4; k++) target[controlIndex(span + k, other)] += block[4 * i + k];
      }
    }
  }
  CONTROLS.clear(16 * joints * joints);
  MIXED.clear(4 * JET * joints);
  DURATIONS.clear(5 * JET);
}

/** Fetches a span's part of the solved step, for `changeOf`. */
export function loadStep(span: i32): void {
  for (let i = 0; i < 5; i++) DURATION_STEP[1 + i] = step[durationIndex(span - 2 + i)];
  for (let joint = 0; joint < joints; joint++) {
    for (let i = 0; i < 4; i++) CONTROL_STEP[4 * joint + i] = step[controlIndex(span + i, joint)];
  }
}

/** How much the whole step changes one joint's value in a row, to first order. */
export function changeOf(row: Numbers, joint: i32): f64 {
  const jet = jetOf(row, joint);
  const byDurations = jet.dot(DURATION_STEP) + sum(f64x2.mul(jet.pair(4), DURATION_STEP.pair(4)));
  return byDurations + row.dot(CONTROL_STEP.from(4 * joint));
}
