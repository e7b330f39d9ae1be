// Klipper's notation for a pin: ^ for a pull-up or ~ for a pull-down, then ! to invert it, then the board's name for it.

export interface Pin {
  readonly name: string;
  readonly isInverted: boolean;
  /** 1 up, -1 down, 0 for neither. */
  readonly pull: number;
}

const NOTATION = /^([\^~]?)\s*(!?)\s*([A-Za-z][\w./]{0,39})$/;

export function isPin(text: string): boolean {
  return NOTATION.test(text);
}

export function parsePin(text: string): Pin {
  const [, pull, inversion, name] = NOTATION.exec(text) ?? [];
  if (name === undefined) throw new Error(`${text} is not a pin`);
  return { name, isInverted: inversion === '!', pull: pull === '^' ? 1 : pull === '~' ? -1 : 0 };
}
