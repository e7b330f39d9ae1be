import type { Course } from './course.ts';

/** Keeps a job to one line for each Cycle start, while the operator's switch is on. */
export class SingleBlock {
  private line: number | undefined;
  /** The count of moves at which the line's motion ends. */
  private endMove: number | undefined;
  private lastEndMove = 0;

  /** Lets the next line run. */
  release(): void {
    this.lastEndMove = this.endMove ?? this.lastEndMove;
    this.line = this.endMove = undefined;
  }

  /** While the switch is off. */
  reset(): void {
    this.line = this.endMove = undefined;
    this.lastEndMove = 0;
  }

  /** Whether a stage on this line may run. The first one asked about is the block. */
  admits(line: number): boolean {
    return (this.line ??= line) === line;
  }

  /** Where the present leg has to stop. Switched on too late to brake, the tool stops as soon after that as it can. */
  untilMove(course: Course, now: number): number {
    const { lines } = course.outline;
    const first = Math.max(course.moveInHand(now), this.lastEndMove);
    if (this.endMove === undefined || this.endMove < first) {
      let end = first;
      while (end < lines.length && this.admits(lines[end])) end++;
      if (this.endMove === undefined || end > first) this.endMove = end;
    }
    return this.endMove;
  }
}
