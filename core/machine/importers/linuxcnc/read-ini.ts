// LinuxCNC's INI syntax: the first of two equal keys counts, and a backslash carries a value on to the next line.
import { Settings } from '../settings.ts';
import { quoted, refuse, withIncludes, type SourceFile } from '../source.ts';

export const INCLUDE = /^#INCLUDE\s+(.+)/;

export function readIni(main: SourceFile, others: readonly SourceFile[]): Settings {
  const { lines, missing } = withIncludes(main, others, INCLUDE);
  const settings = new Settings();
  settings.missingFiles = missing;
  let section: string | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    let text = line.text.trim();
    if (/^([#;]|$)/.test(text)) continue;
    if (text.startsWith('[')) {
      section = /^\[([^\]]+)\]/.exec(text)?.[1].trim() ?? refuse(line, `${quoted(text)} lacks its closing ]`);
      settings.openSection(section, line.place);
      continue;
    }
    while (text.endsWith('\\') && index + 1 < lines.length) text = `${text.slice(0, -1)} ${lines[++index].text.trim()}`;
    const equals = text.indexOf('=');
    if (equals < 1) refuse(line, `expected NAME = value or a [SECTION], but found ${quoted(text)}`);
    if (section === undefined) refuse(line, `${quoted(text)} stands before the first [SECTION]`);
    const key = text.slice(0, equals).trim();
    // A remark after a value is part of it by the book, but LinuxCNC long read a number only as far as it went.
    const written = text.slice(equals + 1);
    const value = (key === 'MACHINE' ? written : written.replace(/(^|\s|(?<=\d))[#;].*/, '')).trim();
    if (!settings.peek(section, key)) settings.put({ section, key, value, place: line.place });
  }
  return settings;
}
