// The board's one queue for steps and timed outputs. It never reports its space, so that is counted by its clock.
//
// Invariant: a place counts as taken from when its command is sent until the board has reported a time after it was due.
// What does not fit waits here, earliest first.

interface Entry {
  readonly due: number;
  readonly isStep: boolean;
  send(): void;
}

export class MoveQueue {
  capacity = 0;
  private waiting: Entry[] = [];
  /** When each command on the board is due. */
  private taken: number[] = [];

  /** Of the earliest command that has not been sent. */
  get nextDue(): number {
    return this.waiting[0]?.due ?? Infinity;
  }

  add(entry: Entry): void {
    this.waiting.push(entry);
  }

  dropSteps(): void {
    this.waiting = this.waiting.filter((entry) => !entry.isStep);
  }

  /** `reported` is a time that the board's clock is known to have passed. */
  send(reported: number): void {
    if (this.waiting.length === 0) return;
    this.taken = this.taken.filter((due) => due >= reported);
    this.waiting.sort((one, other) => one.due - other.due);
    for (const entry of this.waiting.splice(0, this.capacity - this.taken.length)) {
      entry.send();
      this.taken.push(entry.due);
    }
  }
}
