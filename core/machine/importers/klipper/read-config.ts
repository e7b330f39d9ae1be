// Klipper's configuration syntax. The last of two equal options counts, and lines that are indented further belong to
// the option above. What SAVE_CONFIG wrote at the end, behind "#*#", counts only where the file itself is silent.
import { Settings, type Setting } from '../settings.ts';
import { quoted, refuse, withIncludes, type Line, type SourceFile } from '../source.ts';

export const INCLUDE = /^\[include ([^\]#]+)\]/;
const SAVED = '#*#';
const SAVED_HEADING = /SAVE_CONFIG|DO NOT EDIT/;

export function readConfig(main: SourceFile, others: readonly SourceFile[]): Settings {
  const { lines, missing } = withIncludes(main, others, INCLUDE);
  const settings = new Settings();
  settings.missingFiles = missing;
  const savedFrom = lines.findIndex(({ text }) => text.startsWith(SAVED) && text.includes('SAVE_CONFIG'));
  const saved = (savedFrom < 0 ? [] : lines.slice(savedFrom))
    .filter(({ text }) => text.startsWith(SAVED) && !SAVED_HEADING.test(text))
    .map(({ text, place }) => ({ text: text.slice(SAVED.length + 1), place }));
  for (const setting of optionsOf(lines, settings)) settings.put(setting);
  for (const setting of optionsOf(saved, settings))
    if (!settings.peek(setting.section, setting.key)) settings.put(setting);
  return settings;
}

function optionsOf(lines: readonly Line[], settings: Settings): Setting[] {
  const options: Setting[] = [];
  let section: string | undefined;
  let optionIndent = Infinity;
  for (const line of lines) {
    const uncommented = line.text.replace(/(#|(^|\s);).*/, '');
    const text = uncommented.trim();
    if (text === '') continue;
    const indent = uncommented.search(/\S/);
    if (indent > optionIndent) {
      const last = options[options.length - 1];
      options[options.length - 1] = { ...last, value: last.value === '' ? text : `${last.value} ${text}` };
    } else if (text.startsWith('[')) {
      section = /^\[([^\]]+)\]/.exec(text)?.[1] ?? refuse(line, `${quoted(text)} lacks its closing ]`);
      settings.openSection(section, line.place);
      optionIndent = Infinity;
    } else {
      const colon = text.search(/[:=]/);
      if (colon < 1) refuse(line, `expected name: value or a [section], but found ${quoted(text)}`);
      if (section === undefined) refuse(line, `${quoted(text)} stands before the first [section]`);
      const key = text.slice(0, colon).trim().toLowerCase();
      options.push({ section, key, value: text.slice(colon + 1).trim(), place: line.place });
      optionIndent = indent;
    }
  }
  return options;
}
