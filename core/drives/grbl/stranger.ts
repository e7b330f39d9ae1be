// What to tell the operator when the port opens, but no board of the GRBL 1.1 family answers on it.

const LONGEST_QUOTE = 60;

export function describeOutdated(text: string): string {
  const version = /^Grbl \S+/.exec(text)?.[0] ?? 'a Grbl older than 1.1';
  return `The board has ${version}, which cannot jog or override. Flash it with Grbl 1.1`;
}

export function describeStranger(baud: number, illegibleBytes: number, firstText: string | undefined): string {
  if (illegibleBytes > 0) {
    return `The board's answers cannot be read at ${baud} baud. Check the baud rate, and that its firmware is GRBL`;
  }
  if (firstText === undefined) {
    return `Nothing answers at ${baud} baud. Check the port, the board's power, and that its firmware is GRBL`;
  }
  const quote = firstText.slice(0, LONGEST_QUOTE);
  return `The board says "${quote}", so its firmware is not GRBL 1.1, grblHAL or FluidNC`;
}
