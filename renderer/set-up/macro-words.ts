const SHOWN_LINES = 4;
const SHOWN_CHARACTERS = 100;

/** Enough of a macro to know it by. */
export function beginningOf(text: string): string[] {
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  const shown = lines.slice(0, SHOWN_LINES).map((line) => line.trim().slice(0, SHOWN_CHARACTERS));
  return lines.length > SHOWN_LINES ? [...shown, `… and ${lines.length - SHOWN_LINES} more`] : shown;
}
