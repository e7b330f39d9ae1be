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
  /** Left out for Fairpath's own planner. */
  readonly method?: string;
  /** Where the cycle time is a method's as published: what the machine would take and why, or why it would refuse. */
  readonly slowedCycleTime?: number;
  readonly slowedBy?: string;
  readonly refusal?: string;
}

const ON_BOARD = " (estimated for the GRBL board's own planner, without jerk limiting)";

function linesOf({ cycleTime, planningTime, fallbacks, plannedBy, method, ...slowing }: Report): string[] {
  const { slowedCycleTime, slowedBy, refusal } = slowing;
  const slowed = refusal ? 'refused' : slowedCycleTime !== undefined && `${slowedCycleTime.toFixed(3)} s`;
  const byMethod = method ? ` (${method}, ${slowed ? 'as published' : "slowed to this machine's limits"})` : '';
  return [
    `Cycle time     ${cycleTime.toFixed(3)} s${plannedBy ? ON_BOARD : byMethod}`,
    ...(slowed ? [`Once slowed    ${slowed}${slowedBy ? ` (mostly for ${slowedBy})` : ''}`] : []),
    `Planning time  ${planningTime.toFixed(3)} s`,
    `Fallbacks      ${fallbacks}`,
  ];
}

export function roundedJson(result: unknown, decimals: number): string {
  return JSON.stringify(result, (_, value: unknown) =>
    typeof value === 'number' ? Number(value.toFixed(decimals)) : value,
  );
}

export function printReport(report: Report, { json }: OutputOptions): void {
  process.stdout.write(`${json ? roundedJson(report, 6) : linesOf(report).join('\n')}\n`);
}
