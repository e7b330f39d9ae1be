// Finds GRBL's `$N=value` among whatever else a sender's console shows: time stamps, prompts, comments, "ok" and
// status reports. A sender's export, `"$N": "value"`, reads the same way.
import { Settings } from '../settings.ts';
import { linesOf, type SourceFile } from '../source.ts';

export const SETTING = /\$(\d{1,4})(?:\s*=\s*|"\s*:\s*"?)([^\s"$}]*)/g;
const COMMENT = /\([^()]*\)|;.*|^\s*(#|\/\/).*/g;
/** What `$I` and `$#` add. */
const BRACKETED = /\[(OPT|G28|G30):([^[\]]*)\]/g;
const REFUSAL = /\berror:\s*\d/;

/** Its keys are "$110" and the like, "[OPT]", "[G28]" and "[G30]". `changed` are those with several values. */
export function readListing(file: SourceFile): { settings: Settings; changed: string[] } {
  const settings = new Settings();
  const changed = new Set<string>();
  const lines = linesOf(file).filter(({ text }) => text.trim() !== '');
  for (const [index, { text, place }] of lines.entries()) {
    // A value that was typed, and that GRBL turned down.
    if (REFUSAL.test(lines[index + 1]?.text ?? '')) continue;
    const bare = text.replace(COMMENT, ' ');
    for (const [, number, written] of bare.matchAll(SETTING)) {
      const [key, value] = [`$${Number(number)}`, written.replace(/,$/, '')];
      const earlier = settings.peek('', key)?.value;
      if (earlier !== undefined && earlier !== value && Number(earlier) !== Number(value)) changed.add(key);
      settings.put({ section: '', key, value, place });
    }
    for (const [, name, value] of bare.matchAll(BRACKETED))
      settings.put({ section: '', key: `[${name}]`, value, place });
  }
  return { settings, changed: [...changed] };
}
