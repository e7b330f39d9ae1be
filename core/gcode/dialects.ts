// Notices when a file was written for another control than the one it is read as.
import type { FindingList } from './findings.ts';
import type { Dialect } from './start.ts';

export const TITLES: Readonly<Record<Dialect, string>> = {
  linuxcnc: 'LinuxCNC',
  fanuc: 'Fanuc',
  mach3: 'Mach3',
  grbl: 'GRBL',
};

export class DialectWatch {
  readonly dialect: Dialect;
  /** An O number heads nearly every Fanuc program, and few others. */
  hasProgramNumber = false;
  /** Manual text was written for this control. */
  isSilent = false;
  readonly #findings: FindingList;
  readonly #suspected = new Set<Dialect>();

  constructor(dialect: Dialect, findings: FindingList) {
    this.dialect = dialect;
    this.#findings = findings;
  }

  /** `sign` is at home in the given dialects, of which the first is the likeliest. Each is named once. */
  notice(line: number, sign: string, homes: readonly Dialect[]): void {
    const [likeliest] = homes;
    if (this.isSilent || homes.includes(this.dialect) || this.#suspected.has(likeliest)) return;
    this.#suspected.add(likeliest);
    this.#findings.warn(
      line,
      `${sign} looks like ${TITLES[likeliest]}, but the program is read as ${TITLES[this.dialect]}; ` +
        `if it was written for ${TITLES[likeliest]}, set the dialect to ${likeliest}`,
    );
  }
}

export const FANUC: readonly Dialect[] = ['fanuc'];
export const LINUXCNC: readonly Dialect[] = ['linuxcnc'];
/** grblHAL has taken over LinuxCNC's O-words, named parameters and splines. */
export const LINUXCNC_OR_GRBL: readonly Dialect[] = ['linuxcnc', 'grbl'];
export const MACH3: readonly Dialect[] = ['mach3'];
