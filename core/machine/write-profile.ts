/** Enough for any machine, and few enough to drop what converting from inches or minutes leaves in the last bits. */
const DIGITS = 12;

/** A profile's JSON text, laid out for people. */
export function writeProfile(written: object): string {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toPrecision(DIGITS)) : value;
  return `${JSON.stringify(written, rounded, 2)}\n`;
}
