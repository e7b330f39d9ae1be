/** A figure for a finding. */
export const rounded = (value: number): string => String(Number(value.toFixed(4)));
