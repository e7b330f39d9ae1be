// S-curves between critical points (Karasek and Erwinski, section 4), lowered until they pass every check.
//
// Invariant: segments cover the checks from first to last, meet at one speed without acceleration, and have room for
// their ramps. A repair only ever lowers a limit or adds a critical point.
import { add, scale, vectorOf, type Vector } from '../../../geometry/vector.ts';
import { advance } from '../../../planner/s-curve.ts';
import {
  reachableSpeed,
  readerOf,
  scanBothWays,
  secondsOf,
  segmentPhases,
  type AxisLimits,
  type Phase,
} from '../../s-curves.ts';
import { FULL_USE, type Timing } from './axes.ts';
import { smoothGeometry, type Check, type Geometry } from './checks.ts';

const MAX_PASSES = 60;
/** What a repair leaves of a ramp's acceleration or jerk. */
const EASING = 0.8;
/** A cap within this share of a segment's peak lowers the peak. */
const NEAR_PEAK = 0.9;
/** A ramp is eased no further than this share of its jerk to get under a cap. */
const MIN_JERK_SHARE = 0.02;
/** A smaller difference between two caps is rounding. */
const LEVEL = 1 + 1e-6;
const MAX_NEWTON_STEPS = 60;
const LENGTH_ERROR_MM = 1e-12;

export interface Segment {
  /** The checks at its ends. */
  readonly first: number;
  readonly last: number;
  readonly limits: AxisLimits;
  readonly from: number;
  readonly to: number;
  readonly phases: readonly Phase[];
}

/** The axes' use by a speed, an acceleration and a jerk along the track. */
export type Judge = (geometry: Geometry, rates: Vector) => Vector;

/** When a phase gets to `length`. Newton's method, in a bracket since the speed may be 0. */
export function timeAt(phase: Phase, length: number): number {
  let [low, high, time] = [0, phase.duration, phase.duration / 2];
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const { position, velocity } = advance(phase, phase.jerk, time);
    if (Math.abs(position - length) < LENGTH_ERROR_MM) break;
    if (position > length) high = time;
    else low = time;
    const next = time - (position - length) / velocity;
    time = next > low && next < high ? next : (low + high) / 2;
  }
  return time;
}

function ratesAt(phase: Phase, time: number): Vector {
  const { velocity, acceleration } = advance(phase, phase.jerk, time);
  return [velocity, acceleration, phase.jerk];
}

function geometryBetween(before: Check, after: Check, length: number): Geometry {
  const share = Math.min(1, Math.max(0, (length - before.length) / (after.length - before.length) || 0));
  const mix = (order: number): Vector => add(scale(before.slopes[order], 1 - share), scale(after.slopes[order], share));
  return smoothGeometry([mix(0), mix(1), mix(2)]);
}

/** The motion at one place. `check` is missing at the ends of a phase, where the rates peak between two checks. */
interface Passing {
  readonly check?: number;
  readonly geometry: Geometry;
  readonly rates: Vector;
}

function passingsOf({ first, last, phases }: Segment, checks: readonly Check[]): Passing[] {
  const passings: Passing[] = [];
  let check = first;
  const passEnd = (phase: Phase, time: number): void => {
    const after = Math.min(last, Math.max(first + 1, check));
    const geometry = geometryBetween(checks[after - 1], checks[after], advance(phase, phase.jerk, time).position);
    passings.push({ geometry, rates: ratesAt(phase, time) });
  };
  phases.forEach((phase, i) => {
    passEnd(phase, 0);
    for (const end = phases.at(i + 1)?.position ?? Infinity; check <= last && checks[check].length <= end; check++)
      passings.push({ check, geometry: checks[check], rates: ratesAt(phase, timeAt(phase, checks[check].length)) });
    passEnd(phase, phase.duration);
  });
  return passings;
}

/** It has yet to be planned. Its peak is no higher than its highest cap. */
function segmentOf(first: number, last: number, limits: AxisLimits, checks: readonly Check[]): Segment {
  const highest = checks.slice(first, last + 1).reduce((most, { cap }) => Math.max(most, cap), 0);
  return {
    first,
    last,
    limits: { ...limits, velocity: Math.min(limits.velocity, highest) },
    from: NaN,
    to: NaN,
    phases: [],
  };
}

function split({ first, last, limits }: Segment, at: readonly number[], checks: readonly Check[]): Segment[] {
  const ends = [first, ...at, last];
  return ends.slice(1).map((end, i) => segmentOf(ends[i], end, limits, checks));
}

/** A scan back for the braking and one forwards, which the paper leaves out. An unchanged segment stays the same object. */
function planned(segments: readonly Segment[], checks: readonly Check[]): Segment[] {
  const lengths = segments.map(({ first, last }) => checks[last].length - checks[first].length);
  const caps = segments.map(({ first, limits }, i) =>
    i === 0 ? 0 : Math.min(checks[first].cap, limits.velocity, segments[i - 1].limits.velocity),
  );
  const speeds = scanBothWays([...caps, 0], lengths, segments[0].limits, (from, length, { velocity }, i) =>
    reachableSpeed(from, length, { ...segments[i].limits, velocity }),
  );
  return segments.map((segment, i) => {
    const [from, to] = [speeds[i], speeds[i + 1]];
    if (from === segment.from && to === segment.to) return segment;
    return {
      ...segment,
      from,
      to,
      phases: segmentPhases(checks[segment.first].length, lengths[i], from, to, segment.limits),
    };
  });
}

function isDip(checks: readonly Check[], index: number): boolean {
  const [before, cap, after] = vectorOf((i) => checks[index - 1 + i].cap);
  return cap <= LEVEL * Math.min(before, after) && LEVEL * cap < Math.max(before, after);
}

/** What takes the place of a segment that fails a check. */
function repairOf(segment: Segment, checks: readonly Check[], fullJerk: number, judge?: Judge): Segment[] | undefined {
  const { first, last, limits } = segment;
  const lowered = (changes: Partial<AxisLimits>): Segment[] => [
    segmentOf(first, last, { ...limits, ...changes }, checks),
  ];
  const passings = passingsOf(segment, checks);

  const speeding = passings.flatMap(({ check, rates }) =>
    check !== undefined && check > first && check < last && rates[0] > FULL_USE * checks[check].cap
      ? [{ check, rates }]
      : [],
  );
  if (speeding.length > 0) {
    const dips = speeding.map(({ check }) => check).filter((check) => isDip(checks, check));
    if (dips.length > 0) return split(segment, dips, checks);
    const peak = passings.reduce((most, { rates }) => Math.max(most, rates[0]), 0);
    const lowest = speeding.reduce((least, { check }) => Math.min(least, checks[check].cap), Infinity);
    if (lowest >= NEAR_PEAK * peak) return lowered({ velocity: lowest });
    const isInRamps = speeding.every(({ rates }) => rates[1] !== 0);
    if (isInRamps && limits.jerk > MIN_JERK_SHARE * fullJerk) return lowered({ jerk: EASING ** 2 * limits.jerk });
    return split(segment, [speeding[speeding.length >> 1].check], checks);
  }

  if (!judge) return undefined;
  let { velocity, acceleration, jerk } = limits;
  for (const { geometry, rates } of passings) {
    const [, accelerationUse, jerkUse] = judge(geometry, rates);
    if (accelerationUse <= FULL_USE && jerkUse <= FULL_USE) continue;
    if (Math.max(...judge(geometry, [rates[0], 0, 0]).slice(1)) > 1)
      velocity = Math.min(velocity, Math.max(EASING * limits.velocity, EASING * rates[0]));
    else if (accelerationUse > FULL_USE || rates[2] === 0)
      acceleration = Math.min(acceleration, Math.max(EASING * Math.abs(rates[1]), EASING ** 3 * limits.acceleration));
    else jerk = EASING * limits.jerk;
  }
  const isSound = velocity === limits.velocity && acceleration === limits.acceleration && jerk === limits.jerk;
  return isSound ? undefined : lowered({ velocity, acceleration, jerk });
}

export interface SCurves {
  readonly segments: readonly Segment[];
  /** Above 1 where the passes ran out with the speed still that many times a cap. */
  readonly speeding: number;
}

/** Under every cap, and with a judge, eased until the axes bear the ramps too. */
export function sCurvesUnder(checks: readonly Check[], limits: AxisLimits, judge?: Judge): SCurves {
  const last = checks.length - 1;
  const critical = checks.flatMap(({ isCritical }, i) => (isCritical && i > 0 && i < last ? [i] : []));
  let segments = planned(split(segmentOf(0, last, limits, checks), critical, checks), checks);
  const sound = new Set<Segment>();
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const repaired = segments.flatMap((segment) => {
      const repair = sound.has(segment) ? undefined : repairOf(segment, checks, limits.jerk, judge);
      if (!repair) sound.add(segment);
      return repair ?? [segment];
    });
    if (repaired.every((segment) => sound.has(segment))) return { segments, speeding: 1 };
    segments = planned(repaired, checks);
  }
  const speeding = segments
    .flatMap((segment) => passingsOf(segment, checks))
    .reduce((most, { check, rates }) => (check === undefined ? most : Math.max(most, rates[0] / checks[check].cap)), 1);
  return { segments, speeding };
}

export function timingOf(segments: readonly Segment[]): Timing {
  const phases = segments.flatMap((segment) => segment.phases);
  return { seconds: secondsOf(phases), reader: () => readerOf(phases) };
}
