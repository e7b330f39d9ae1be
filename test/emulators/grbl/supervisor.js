// The board's state, and its real-time commands. Each is only noted when it arrives, so two of a kind count as one, and
// the main program attends to them in a fixed order: the query first, then whatever stops the tool, then a start.

/** Thrown through the main program, which then begins anew. */
export class Restart extends Error {}

const ALARM_SILENCE_SECONDS = 0.5;
const [SPINDLE_RESTORE_SECONDS, COOLANT_RESTORE_SECONDS] = [4, 1];
const OVERRIDE_CHANGES = [() => 100, (old) => old + 10, (old) => old - 10, (old) => old + 1, (old) => old - 1];
const RAPID_PERCENTS = [100, 50, 25];

export class Supervisor {
  /** Names, and the bytes of overrides. */
  requests = new Set();
  overrides = { feed: 100, rapid: 100, spindle: 100 };
  /** The tool has come to rest in Hold, Door or Sleep. */
  isHeld = false;
  isRestoring = false;
  isDoorAjar = false;
  #board;
  #dueAlarm;
  /** 'jog' or 'probe', while that is being braked for good. */
  #cancelled;
  #isSpindlePaused = false;
  #hasHitSoftLimit = false;

  constructor(board, state) {
    this.#board = board;
    this.state = state;
  }

  /** The wait of $1 after a motion. */
  get restSeconds() {
    const { firmware, settings } = this.#board;
    return firmware.freezesAfterMotion && settings.values[1] !== 255 ? settings.values[1] / 1000 : 0;
  }

  /** Unlike the rest, this acts at once. */
  reset() {
    const { accessories, steppers } = this.#board;
    if (this.requests.has('reset')) return;
    this.requests.add('reset');
    accessories.stop();
    if (this.state !== 'Home' && this.state !== 'Run' && this.state !== 'Jog' && !steppers.isBraking) return;
    this.#dueAlarm = this.state === 'Home' ? 6 : 3;
    steppers.drop();
    this.#board.freeze(this.restSeconds);
  }

  /** A limit switch or an emergency stop. */
  trip(alarm) {
    this.reset();
    this.#dueAlarm = alarm;
  }

  ranOut() {
    this.requests.add('ranOut');
    if (this.state !== 'Home') this.#board.freeze(this.restSeconds);
  }

  restoreOverrides() {
    Object.assign(this.overrides, { feed: 100, rapid: 100, spindle: 100 });
  }

  *raise(alarm) {
    this.#dueAlarm = alarm;
    yield* this.attend();
  }

  *pause() {
    this.requests.add('hold');
    yield* this.attend();
  }

  /** The tool brakes first, so that the position is kept. */
  *stopForSoftLimit() {
    this.#hasHitSoftLimit = true;
    if (this.state === 'Run') {
      this.requests.add('hold');
      yield* this.waitUntil(() => this.state === 'Idle');
    }
    this.trip(2);
    yield* this.attend();
  }

  /** Starts whatever is planned, and waits. */
  *runUntil(isSo) {
    for (;;) {
      if (this.#board.planner.blocks.length > 0) this.requests.add('start');
      yield* this.attend();
      if (isSo()) return;
      if (this.requests.size === 0 && !(this.state === 'Idle' && this.#board.planner.blocks.length > 0)) yield;
    }
  }

  *waitUntil(isSo) {
    for (yield* this.attend(); !isSo(); yield* this.attend()) if (this.requests.size === 0) yield;
  }

  /** It does not return while the tool is held, nor while it brakes for a door, a probe or a cancelled jog. */
  *attend() {
    yield* this.#attendOnce();
    while (this.isHeld || this.isDoorAjar || this.#cancelled) {
      if (this.isHeld) this.#whileHeld();
      if (this.requests.size === 0) yield;
      yield* this.#attendOnce();
      if (this.isRestoring) yield* this.#restore();
    }
  }

  *#attendOnce() {
    const board = this.#board;
    if (this.#dueAlarm) yield* this.#soundAlarm();
    if (this.requests.size > 0) {
      const { requests } = this;
      if (requests.has('reset')) throw new Restart();
      this.requests = new Set();
      if (requests.has('query')) {
        board.say(board.reports.status());
        yield board.firmware.reportSeconds + board.transmitWaitSeconds;
        this.requests.delete('query');
        // A reset in the meantime has stopped the motors.
        if (this.requests.has('reset')) return yield* this.#attendOnce();
      }
      const isStopping = ['hold', 'cancel', 'door', 'sleep'].some((request) => requests.has(request));
      if (isStopping) this.#stop(requests);
      else if (requests.has('start')) this.#start();
      if (requests.has('ranOut')) yield* this.#comeToRest();
      this.#override(requests);
    }
    if (board.steppers.isRunning) board.steppers.cutAhead();
  }

  *#soundAlarm() {
    const board = this.#board;
    const alarm = this.#dueAlarm;
    this.state = 'Alarm';
    board.alarms.push(alarm);
    board.say(`ALARM:${alarm}`);
    yield ALARM_SILENCE_SECONDS;
    if (alarm === 1 || alarm === 2 || alarm === 10) {
      board.say(alarm === 10 ? '[MSG:Emergency stop - clear, then reset to continue]' : '[MSG:Reset to continue]');
      // A reset that came sooner is lost.
      this.requests.delete('reset');
      while (!this.requests.has('reset') || (alarm === 10 && board.iron.pressed.emergencyStop)) {
        this.requests.delete('reset');
        if (board.firmware.reportsAfterLimit && this.requests.delete('query')) board.say(board.reports.status());
        yield;
      }
    }
    this.#dueAlarm = undefined;
  }

  #stop(requests) {
    const board = this.#board;
    const { state } = this;
    if (state === 'Alarm' && requests.has('sleep')) this.isHeld = true;
    if (state !== 'Alarm' && state !== 'Check') {
      if (state === 'Run' || state === 'Jog') board.steppers.isBraking = true;
      if (state === 'Idle') this.isHeld = true;
      if (state === 'Jog') this.#cancelled = 'jog';
      else if (requests.has('cancel')) this.#cancelled = 'probe';
      if (requests.has('hold') && !['Door', 'Jog', 'Sleep'].includes(state)) this.state = 'Hold';
      if (requests.has('door')) {
        board.say('[MSG:Check Door]');
        if (state !== 'Jog' && state !== 'Sleep') this.state = 'Door';
        this.isDoorAjar = true;
        this.isRestoring = false;
      }
    }
    if (requests.has('sleep')) {
      this.state = 'Sleep';
      board.say('[MSG:Sleeping]');
    }
  }

  #start() {
    if (this.state === 'Door') this.isRestoring ||= this.isHeld && !this.isDoorAjar;
    else if (this.state === 'Idle' || (this.state === 'Hold' && this.isHeld)) this.#go();
  }

  #go() {
    const board = this.#board;
    if (this.#isSpindlePaused) this.#toggleSpindle();
    const hasMotion = board.planner.blocks.length > 0 && !this.#cancelled;
    this.isHeld = this.isRestoring = false;
    this.#cancelled = undefined;
    this.state = hasMotion ? 'Run' : 'Idle';
    if (hasMotion) board.steppers.start();
  }

  *#comeToRest() {
    const board = this.#board;
    board.steppers.isBraking = false;
    if (this.#cancelled === 'jog') {
      board.motion.flush();
      board.interpreter.position = board.steppers.position;
      yield this.restSeconds;
    }
    if (this.isDoorAjar) this.state = 'Door';
    this.isHeld = ['Hold', 'Door', 'Sleep'].includes(this.state) && !this.#hasHitSoftLimit;
    if (!this.isHeld) this.state = 'Idle';
    if (!this.isHeld || this.#cancelled === 'jog') this.#cancelled = undefined;
  }

  #whileHeld() {
    const board = this.#board;
    if (this.state === 'Idle') return;
    if (this.state === 'Hold') {
      if (board.settings.bit(32) && !this.#isSpindlePaused) this.#toggleSpindle();
      return;
    }
    if (board.accessories.duty > 0 || Object.values(board.accessories.coolant).includes(true)) board.accessories.stop();
    this.#isSpindlePaused = false;
    if (!board.isDoorOpen) this.isDoorAjar = false;
  }

  /** After a door: the spindle, then the coolant, each with its wait, and then the motion. */
  *#restore() {
    const { accessories, interpreter, settings } = this.#board;
    const { modes, speed, coolant } = interpreter;
    const stages = [
      [
        modes.spindle !== 'M5' && !settings.bit(32),
        SPINDLE_RESTORE_SECONDS,
        () => accessories.setSpindle(modes.spindle, speed),
      ],
      [coolant.mist || coolant.flood, COOLANT_RESTORE_SECONDS, () => accessories.setCoolant(coolant)],
    ];
    for (const [isDue, seconds, switchOn] of stages) {
      if (!isDue) continue;
      switchOn();
      for (const end = this.#board.time + seconds; this.#board.time < end; yield 0.05) {
        yield* this.#attendOnce();
        if (!this.isRestoring) return;
      }
    }
    this.#go();
  }

  #toggleSpindle() {
    const { accessories, interpreter, settings } = this.#board;
    if (interpreter.modes.spindle === 'M5') return;
    this.#isSpindlePaused = !this.#isSpindlePaused;
    if (this.#isSpindlePaused) return accessories.setSpindle('M5', 0);
    this.#board.say('[MSG:Restoring spindle]');
    if (!settings.bit(32)) accessories.setSpindle(interpreter.modes.spindle, interpreter.speed);
  }

  #override(requests) {
    const { accessories, interpreter, planner, reports, hasMist } = this.#board;
    const { overrides, state } = this;
    const changed = (percent, firstByte) => {
      const result = OVERRIDE_CHANGES.reduce(
        (old, change, index) => (requests.has(firstByte + index) ? change(old) : old),
        percent,
      );
      return Math.max(10, Math.min(200, result));
    };
    const rapid = RAPID_PERCENTS.findLast((_, index) => requests.has(0x95 + index)) ?? overrides.rapid;
    const [feed, spindle] = [changed(overrides.feed, 0x90), changed(overrides.spindle, 0x99)];
    const changesSpindle = spindle !== overrides.spindle;
    if (changesSpindle || feed !== overrides.feed || rapid !== overrides.rapid) {
      Object.assign(overrides, { feed, rapid, spindle });
      reports.overridesDueIn = 0;
      planner.replan();
    }
    if (changesSpindle && (state === 'Idle' || (state === 'Hold' && this.isHeld && !this.#isSpindlePaused))) {
      accessories.setSpindle(interpreter.modes.spindle, interpreter.speed);
    }
    if (requests.has(0x9e) && state === 'Hold' && this.isHeld) this.#toggleSpindle();
    const [flood, mist] = [requests.has(0xa0), hasMist && requests.has(0xa1)];
    if ((flood || mist) && ['Idle', 'Run', 'Hold', 'Jog'].includes(state)) {
      interpreter.coolant = { flood: interpreter.coolant.flood !== flood, mist: interpreter.coolant.mist !== mist };
      accessories.setCoolant(interpreter.coolant);
    }
  }
}
