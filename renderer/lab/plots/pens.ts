// Lines that share a plot differ in their dashes as well as their colours.
export interface Pen {
  /** A name in the theme. */
  readonly colour: string;
  readonly dashes: number[];
}

export const PENS: readonly Pen[] = [
  { colour: 'limit-1', dashes: [] },
  { colour: 'limit-2', dashes: [9, 3] },
  { colour: 'limit-3', dashes: [4, 2] },
  { colour: 'limit-4', dashes: [9, 2, 2, 2] },
];

export const LIMIT_PEN: Pen = { colour: 'text', dashes: [2, 3] };
