// The text that an importer reads, line by line, with the files that it includes.

export interface SourceFile {
  /** Empty for pasted text. */
  readonly name: string;
  readonly text: string;
}

export interface Line {
  readonly text: string;
  /** As in "line 12", with the file's name first if that is an included one. */
  readonly place: string;
}

/** The message has one problem a line, each starting with its place where it has one. */
export class ImportError extends Error {
  override readonly name = 'ImportError';
}

export function refuse({ place }: Pick<Line, 'place'>, cause: string): never {
  throw new ImportError(`${place}: ${cause}`);
}

/** A piece of the user's text, short enough for a message. */
export function quoted(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

export function linesOf({ name, text }: SourceFile, isIncluded = false): Line[] {
  return text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ text: line, place: `${isIncluded ? `${name}, ` : ''}line ${index + 1}` }));
}

/** The files that an include names. A file dialog gives no folders, so only the last part of the path counts. */
export function filesNamed(path: string, files: readonly SourceFile[]): SourceFile[] {
  const pieces = (path.split(/[/\\]/).at(-1) ?? '').split(/\*+/);
  const matches = ({ name }: SourceFile): boolean => {
    if (pieces.length === 1) return name === pieces[0];
    return name.startsWith(pieces[0]) && name.endsWith(pieces[pieces.length - 1]);
  };
  return files.filter(matches).sort((a, b) => (a.name < b.name ? -1 : 1));
}

export interface Included {
  readonly lines: readonly Line[];
  /** The includes that name none of the files. */
  readonly missing: readonly string[];
}

/** Puts each included file in the place of the line that names it, once. `pattern` captures the path. */
export function withIncludes(main: SourceFile, others: readonly SourceFile[], pattern: RegExp): Included {
  const missing = new Set<string>();
  const seen = new Set([main]);
  const expand = (file: SourceFile): Line[] =>
    linesOf(file, file !== main).flatMap((line) => {
      const path = pattern.exec(line.text)?.[1].trim();
      if (path === undefined) return [line];
      const named = filesNamed(path, others);
      if (named.length === 0) missing.add(path);
      return named.flatMap((included) => (seen.has(included) ? [] : (seen.add(included), expand(included))));
    });
  return { lines: expand(main), missing: [...missing] };
}
