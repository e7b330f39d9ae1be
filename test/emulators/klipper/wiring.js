// How the iron is wired to the board. A pin is 'PA1', or '!PA1' if it is low when active.

export function wireOf(text) {
  return text === undefined ? undefined : { pin: text.replace(/^[\^~!\s]+/, ''), isInverted: text.includes('!') };
}

/** Wired just as the profile says. A test changes the result to have a machine that is wired otherwise. */
export function wiringOf({ connection }) {
  const { motors, probe, emergencyStop, door, spindle, laser, mist, flood, digitalOutputs } = connection;
  const wired = motors.flatMap(({ secondMotor, stepsPerMm, microsteps, ...first }, joint) =>
    [first, secondMotor].flatMap((pins, index) =>
      pins ? [{ ...pins, joint, motor: index ? 'second' : 'first', stepsPerUnit: stepsPerMm, microsteps }] : [],
    ),
  );
  return {
    motors: wired.map(({ tmc2209, ...motor }) => ({ ...motor, tmc: tmc2209 })),
    limits: wired.flatMap(({ joint, minLimit, maxLimit }) =>
      Object.entries({ min: minLimit, max: maxLimit }).flatMap(([end, pin]) => (pin ? [{ joint, pin, end }] : [])),
    ),
    probe,
    emergencyStop,
    door,
    spindleFault: spindle?.fault,
    spindleAtSpeed: spindle?.atSpeed,
    spindle,
    laser,
    mist,
    flood,
    digital: digitalOutputs,
  };
}
