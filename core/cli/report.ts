export interface OutputOptions {
  readonly setpoints?: string;
  readonly json: boolean;
}

/** Seconds, and a count. */
export interface Report {
  readonly cycleTime: number;
  readonly planningTime: number;
  readonly fallbacks: number;
  /** The line of the probe after which the plan is a guess. */
  readonly knownToLine?: number;
  /** Left out where the time is that of Fairpath's own trajectory. */
  readonly plannedBy?: 'board';
}

const ON_BOARD = " (estimated for the GRBL board's own planner, without jerk limiting)";

export function printReport(
  { cycleTime, planningTime, fallbacks, knownToLine, plannedBy }: Report,
  { json }: OutputOptions,
): void {
  const rounded = (seconds: number): number => Number(seconds.toFixed(6));
  const text = json
    ? JSON.stringify({
        cycleTime: rounded(cycleTime),
        planningTime: rounded(planningTime),
        fallbacks,
        knownToLine,
        plannedBy,
      })
    : `Cycle time     ${cycleTime.toFixed(3)} s${plannedBy ? ON_BOARD : ''}\nPlanning time  ${planningTime.toFixed(3)} s\nFallbacks      ${fallbacks}`;
  process.stdout.write(`${text}\n`);
}
