// A servo motor with its position loop. Positions are in counts from power-up, and neither wrap nor round.

export class Motor {
  position = 0;
  /** Before the latest step. */
  previousPosition = 0;
  velocity = 0;
  demand = 0;
  demandVelocity = 0;
  isJammed = false;

  constructor({ lagSeconds, coastingDeceleration }) {
    Object.assign(this, { lagSeconds, coastingDeceleration });
  }

  /** The demand goes there in a straight line. */
  follow(demand, seconds) {
    this.demandVelocity = (demand - this.demand) / seconds;
    const steadyLag = this.demandVelocity * this.lagSeconds;
    const lag = steadyLag + (this.demand - this.position - steadyLag) * Math.exp(-seconds / this.lagSeconds);
    this.demand = demand;
    this.#moveTo(Math.abs(lag) < 1e-6 ? demand : demand - lag, seconds);
  }

  /** Returns whether the demand has reached that velocity. */
  rampTo(velocity, acceleration, seconds) {
    const most = acceleration * seconds;
    const change = velocity - this.demandVelocity;
    const isThere = Math.abs(change) <= most;
    this.follow(this.demand + seconds * (isThere ? velocity : this.demandVelocity + Math.sign(change) * most), seconds);
    return isThere;
  }

  /** With no torque. */
  coast(seconds) {
    const speed = Math.max(0, Math.abs(this.velocity) - this.coastingDeceleration * seconds);
    this.#moveTo(this.position + Math.sign(this.velocity) * speed * seconds, seconds);
    this.demand = this.position;
    this.demandVelocity = this.velocity;
  }

  #moveTo(position, seconds) {
    this.previousPosition = this.position;
    if (!this.isJammed) this.position = position;
    this.velocity = (this.position - this.previousPosition) / seconds;
  }
}
