// Minimises the spline's duration by a primal-dual interior-point method with a Gauss-Newton Hessian. Each iteration is
// one banded solve, so its cost is linear in the spans, and their number hardly changes how many iterations it takes.
import type { Limits } from './balls.ts';
import { Barrier } from './barrier.ts';
import type { Layout } from './layout.ts';
import { RATE_MARGIN } from './rate-limits.ts';
import { rowOf, valueIndex, VELOCITY_HULL } from './spline.ts';
import { System } from './system.ts';

/** Stopping with this much barrier left keeps the tool in the middle of the tolerance where leaving it gains nothing. */
const FINAL_GAP = 0.007;
/** The share of the gap that a full step removes. */
const GAP_DECAY = 0.25;
/** The path is searched for strays as the gap passes each of these. */
const REFINING_GAPS = [6 * FINAL_GAP, 2 * FINAL_GAP, FINAL_GAP];
const MAX_ITERATIONS = 70;
const MAX_LOG_DURATION_STEP = 0.3;
/** An iteration that gains less than this share of the duration ends the search for a shorter one. */
const SETTLED_GAIN = 0.05 * FINAL_GAP;
/** From then on the damping grows by this each iteration, until the steps are short enough to be exact. */
const POLISHING = 1.2;
/** A station may end this far out: its radius is a little inside the tolerance. */
const MAX_PATH_USE = 1.01;
const DIVERGED_USE = 1e4;
const MAX_STRETCH = 10;

/** Damping of a duration's change, and of the change in its ratio to its neighbour's, as multiples of the duration. */
const DURATION_DAMPING = 0.8;
const RATIO_DAMPING = 1;
/** The weak pull of that ratio back to its first value, which stops spans from collapsing. */
const RATIO_PULL = 0.02;

export class Solver {
  private readonly layout: Layout;
  private readonly system: System;
  private readonly barrier: Barrier;
  private readonly firstDurations: Float64Array;
  private readonly rates: readonly Limits[];
  private readonly stations: Limits;
  private readonly refine: () => void;

  /** `refine` may add stations and lower feeds. */
  constructor(layout: Layout, rates: readonly Limits[], stations: Limits, refine: () => void) {
    this.layout = layout;
    this.system = new System(layout.spline.spans, layout.movingJoints);
    this.firstDurations = layout.spline.durations.slice();
    this.barrier = new Barrier(this.firstDurations);
    this.rates = rates;
    this.stations = stations;
    this.refine = refine;
  }

  /** True once every limit holds. It can be called again after limits have been added. */
  solve(): boolean {
    const { system, barrier } = this;
    const { spline } = this.layout;
    barrier.gap = Math.max(barrier.gap, 2 * FINAL_GAP);
    let refinedAt = barrier.gap;
    let previousDuration = Infinity;
    let damping = 1;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      spline.update();
      if (REFINING_GAPS.some((gap) => barrier.gap <= gap && gap < refinedAt)) this.refine();
      refinedAt = barrier.gap;

      system.clear();
      const rateUse = Math.max(...this.rates.map((limits) => limits.press(system, barrier)));
      const pathUse = this.stations.press(system, barrier);
      if (!(rateUse < DIVERGED_USE && pathUse < DIVERGED_USE)) return false;
      const { duration } = spline;
      if (barrier.gap === FINAL_GAP && (damping > 1 || previousDuration - duration < SETTLED_GAIN * duration)) {
        if (rateUse < 1 + RATE_MARGIN / 2 && pathUse < MAX_PATH_USE) return !this.isCrawling();
        damping *= POLISHING;
      }
      previousDuration = duration;

      this.addObjective(damping);
      this.pinEnds();
      system.solve();
      const length = this.stepLength();
      for (const limits of [...this.rates, this.stations]) limits.advance(system, barrier, length);
      this.moveSpline(length);
      barrier.relieveHardSpots();
      barrier.gap = Math.max(FINAL_GAP, barrier.gap * (1 - length * GAP_DECAY));
    }
    return false;
  }

  /** With too few spans for a detail, the limits can still be met by stretching one of them; that is no solution. */
  private isCrawling(): boolean {
    return this.layout.spline.durations.some((duration, span) => duration > MAX_STRETCH * this.firstDurations[span]);
  }

  /** The duration, and damping. Knots can drift along the path without changing any limit, so something must hold them. */
  private addObjective(commonDamping: number): void {
    const { system, firstDurations } = this;
    const { durations, spans, rows } = this.layout.spline;
    const tolerance = this.layout.path.tolerances[0];
    for (let span = 0; span < spans; span++) {
      const duration = durations[span];
      const damping = commonDamping * this.barrier.relief[span] * duration;
      const own = system.durationIndex(span);
      system.step[own] -= duration;
      system.addEntry(own, own, DURATION_DAMPING * damping);
      if (span > 0) {
        const before = system.durationIndex(span - 1);
        system.addEntry(own, own, RATIO_DAMPING * damping);
        system.addEntry(before, before, RATIO_DAMPING * damping);
        system.addEntry(before, own, -RATIO_DAMPING * damping);
        const ratioChange = (duration * firstDurations[span - 1]) / (durations[span - 1] * firstDurations[span]);
        const pull = RATIO_PULL * duration * Math.log(ratioChange);
        system.step[own] -= pull;
        system.step[before] += pull;
      }

      // A control point is damped on the scale of the distance that its span covers.
      let squaredSpeed = 0;
      for (let joint = 0; joint < 3; joint++) squaredSpeed += rows[valueIndex(rowOf(span, VELOCITY_HULL), joint)] ** 2;
      const reach = Math.sqrt(squaredSpeed) * duration + 2 * tolerance;
      for (let slot = 0; slot < system.joints.length; slot++) {
        const control = system.controlIndex(span + 2, slot);
        system.addEntry(control, control, damping / reach ** 2);
      }
    }
  }

  /** Three control points fix the state at each end. A start in motion depends on the first two durations too. */
  private pinEnds(): void {
    const { system } = this;
    const { spans } = this.layout.spline;
    for (const control of [0, 1, 2, spans, spans + 1, spans + 2]) {
      for (let slot = 0; slot < system.joints.length; slot++) system.pin(system.controlIndex(control, slot));
    }
    for (let span = -2; span < this.firstFreeDuration; span++) system.pin(system.durationIndex(span));
    for (const span of [spans, spans + 1]) system.pin(system.durationIndex(span));
  }

  private get firstFreeDuration(): number {
    return this.layout.underWay ? 2 : 0;
  }

  private stepLength(): number {
    const { system } = this;
    let largest = MAX_LOG_DURATION_STEP;
    for (let span = 0; span < this.layout.spline.spans; span++) {
      largest = Math.max(largest, Math.abs(system.step[system.durationIndex(span)]));
    }
    return MAX_LOG_DURATION_STEP / largest;
  }

  private moveSpline(length: number): void {
    const { system } = this;
    const { controls, durations, spans } = this.layout.spline;
    for (let span = this.firstFreeDuration; span < spans; span++) {
      durations[span] *= Math.exp(length * system.step[system.durationIndex(span)]);
    }
    for (let control = 3; control < spans; control++) {
      for (let slot = 0; slot < system.joints.length; slot++) {
        controls[3 * control + system.joints[slot]] += length * system.step[system.controlIndex(control, slot)];
      }
    }
  }
}
