// Minimises the spline's duration by a primal-dual interior-point method with a Gauss-Newton Hessian.
import type { Limits } from './balls.ts';
import type { Layout } from './layout.ts';
import { RATE_MARGIN } from './rate-limits.ts';
import { rowOf, valueIndex, VELOCITY_HULL } from './spline.ts';
import type { Stations } from './stations.ts';
import { System } from './system.ts';

export const V = {
  look: 6,
  look2: 3,
  decay: 0.2,
  maxLog: 0.3,
  maxIt: 70,
  own: 1.3,
  pull: 0.02,
  tie: 1,
  drift: 1,
  per: 14,
  settle: 0.05,
  polish: 1.2,
  trace: 0,
  iterations: 0,
  work: 0,
  solves: 0,
  fails: 0,
  repairs: 0,
};

export class Solver {
  private readonly layout: Layout;
  private readonly system: System;
  private readonly rates: readonly Limits[];
  private readonly stations: Stations;

  constructor(layout: Layout, rates: readonly Limits[], stations: Stations) {
    this.layout = layout;
    this.system = new System(layout.spline.spans, layout.movingJoints);
    this.rates = rates;
    this.stations = stations;
  }

  /** Takes the barrier's share of the duration from `fromGap` down to `toGap`. False if it does not settle. */
  solve(fromGap: number, toGap: number, look: () => number): boolean {
    const { system, layout } = this;
    const { spline } = layout;
    let gap = fromGap;
    let previousDuration = Infinity;
    let damping = 1;
    let lookAt = V.look * toGap;
    if (V.trace) (globalThis as any).ws = [];
    for (let iteration = 0; iteration < V.maxIt; iteration++) {
      V.iterations++;
      V.work += spline.spans;
      spline.update();
      if (gap <= lookAt && iteration > 0) {
        this.stations.refresh();
        look();
        lookAt = gap === toGap ? 0 : Math.max(toGap, gap / V.look2);
      }
      const barrier = gap / V.per;
      const len = V.trace ? this.stepLength() : 0;
      system.clear();
      const rateUse = Math.max(...this.rates.map((limits) => limits.press(system, barrier)));
      const pathUse = this.stations.press(system, barrier);
      const { duration } = spline;
      if (V.trace)
        console.log(
          iteration,
          gap.toFixed(4),
          duration.toFixed(5),
          rateUse.toFixed(5),
          pathUse.toFixed(4),
          damping,
          (globalThis as any).ws.map((x: number) => +x.toFixed(3)).join(' '),
          len.toFixed(2),
        );
      if (!(rateUse < 1e4 && pathUse < 1e4)) return false;
      if (gap === toGap && (damping > 1 || previousDuration - duration < V.settle * toGap * duration)) {
        if (rateUse < 1 + RATE_MARGIN / 2 && pathUse < 1.01) return true;
        damping *= V.polish;
      }
      previousDuration = duration;

      this.addObjective(damping);
      system.solve();
      const length = this.stepLength();
      for (const limits of this.rates) limits.advance(system, barrier, length);
      this.stations.advance(system, barrier, length);
      this.moveSpline(length);
      gap = Math.max(toGap, gap * (1 - length * V.decay));
    }
    return false;
  }

  private addObjective(damping: number): void {
    const { system } = this;
    const { spline, weights, path, underWay } = this.layout;
    const { durations, spans, rows } = spline;
    for (let span = 0; span < spans; span++) {
      const duration = durations[span];
      const own = system.durationIndex(span);
      system.step[own] -= duration;
      system.addEntry(own, own, damping * V.own * duration);
      if (span > 0) {
        const before = system.durationIndex(span - 1);
        const tie = damping * V.tie * duration;
        const pull =
          V.pull * duration * Math.log((duration * weights[span - 1]) / (durations[span - 1] * weights[span]));
        system.addEntry(own, own, tie);
        system.addEntry(before, before, tie);
        system.addEntry(before, own, -tie);
        system.step[own] -= pull;
        system.step[before] += pull;
      }
      let speedSquare = 0;
      for (let joint = 0; joint < 3; joint++) speedSquare += rows[valueIndex(rowOf(span, VELOCITY_HULL), joint)] ** 2;
      const reach = Math.sqrt(speedSquare) * duration + 2 * path.tolerances[0];
      for (let slot = 0; slot < system.joints.length; slot++) {
        const control = system.controlIndex(span + 2, slot);
        system.addEntry(control, control, (damping * V.drift * duration) / reach ** 2);
      }
    }
    for (const control of [0, 1, 2, spans, spans + 1, spans + 2]) {
      for (let slot = 0; slot < system.joints.length; slot++) system.pin(system.controlIndex(control, slot));
    }
    for (const span of [-2, -1, spans, spans + 1, ...(underWay ? [0, 1] : [])]) system.pin(system.durationIndex(span));
  }

  private stepLength(): number {
    const { system } = this;
    let largest = V.maxLog;
    for (let span = 0; span < this.layout.spline.spans; span++) {
      largest = Math.max(largest, Math.abs(system.step[system.durationIndex(span)]));
    }
    return V.maxLog / largest;
  }

  private moveSpline(length: number): void {
    const { system } = this;
    const { controls, durations, spans } = this.layout.spline;
    for (let span = this.layout.underWay ? 2 : 0; span < spans; span++) {
      durations[span] *= Math.exp(length * system.step[system.durationIndex(span)]);
    }
    for (let control = 3; control < spans; control++) {
      for (let slot = 0; slot < system.joints.length; slot++) {
        controls[3 * control + system.joints[slot]] += length * system.step[system.controlIndex(control, slot)];
      }
    }
  }
}
