// The spindle, the coolant and the digital outputs, as a program finds them and sets them.

export type SpindleDirection = 'off' | 'clockwise' | 'anticlockwise';

export interface Spindle {
  readonly direction: SpindleDirection;
  /** 0 while off. */
  readonly rpm: number;
}

export interface Coolant {
  readonly mist: boolean;
  readonly flood: boolean;
}

/** The digital outputs P0 to P31 of M62 to M65, a bit each, as an unsigned number. */
export type DigitalOutputs = number;
export const DIGITAL_OUTPUT_COUNT = 32;

/** As they are now. Manual text leaves them as it has set them, unless it ends with M2 or M30. */
export interface OutputState {
  readonly spindle: Spindle;
  readonly coolant: Coolant;
  readonly digital: DigitalOutputs;
}
