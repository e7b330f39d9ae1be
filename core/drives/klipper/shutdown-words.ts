// Why the board has shut down, in the operator's words.

const LATE = /^(Timer too close|Missed scheduling|Scheduled .* will exceed max_duration)/;

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^Timer too close/, 'A command reached the board too late; check the cable, and close other programs'],
  [LATE, 'The board heard nothing from the computer for too long; check the cable, and close other programs'],
  [
    /^(Rescheduled timer in the past|Stepper too far in past)/,
    'The board could not step that fast; lower the speed or the microsteps',
  ],
  [/^Move queue overflow/, "The board's move queue ran over; lower the speed or the microsteps"],
  [/^Command request/, 'The board was told to stop'],
  [/^Watchdog/, 'The board hung; check its power, and look for electrical noise'],
  [
    /PWM/,
    'The board has no timer free for a PWM pin of the profile; choose another pin, or set its "hardwarePwm" to false',
  ],
  [/pin/i, "The board cannot use a pin of the profile that way; check the profile against the board's documents"],
  [/^alloc_chunk/, 'The board has too little memory for this many motors and pins'],
];

export function describeShutdown(reason: string): string {
  const cause = CAUSES.find(([pattern]) => pattern.test(reason))?.[1] ?? 'The board has shut down';
  return `${cause} (Klipper: ${reason})`;
}

/** Whether a stall of the computer would lead to this shutdown. */
export function isLateness(reason: string): boolean {
  return LATE.test(reason);
}

export function describeStall(seconds: number): string {
  return `The computer stalled for ${seconds.toFixed(2)} s, which is longer than the board can wait; close other programs`;
}
