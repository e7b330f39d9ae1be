// Another control's settings, by section and key. It remembers which were asked for, so that all the rest can be
// listed as not carried over.
import { ImportError, quoted, refuse } from './source.ts';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const TRUTHS: ReadonlyMap<string, boolean> = new Map([
  ...['1', 'true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['0', 'false', 'no', 'off'].map((word) => [word, false] as const),
]);

export interface Setting {
  /** Empty where the control has no sections. */
  readonly section: string;
  readonly key: string;
  readonly value: string;
  readonly place: string;
}

export function labelOf({ section, key }: Pick<Setting, 'section' | 'key'>): string {
  return section === '' ? key : `[${section}] ${key}`.trimEnd();
}

export class Settings {
  /** The files that were included but not given. They may hold what is missing. */
  missingFiles: readonly string[] = [];
  readonly #byLabel = new Map<string, Setting>();
  readonly #used = new Set<Setting>();
  readonly #sectionPlaces = new Map<string, string>();

  openSection(section: string, place: string): void {
    if (!this.#sectionPlaces.has(section)) this.#sectionPlaces.set(section, place);
  }

  get sections(): string[] {
    return [...this.#sectionPlaces.keys()];
  }

  hasSection(section: string): boolean {
    return this.#sectionPlaces.has(section);
  }

  placeOfSection(section: string): string | undefined {
    return this.#sectionPlaces.get(section);
  }

  put(setting: Setting): void {
    this.#byLabel.set(labelOf(setting), setting);
  }

  /** Does not count as carrying it over. */
  peek(section: string, key: string): Setting | undefined {
    return this.#byLabel.get(labelOf({ section, key }));
  }

  take(section: string, key: string): Setting | undefined {
    const setting = this.peek(section, key);
    if (setting) this.#used.add(setting);
    return setting;
  }

  number(section: string, key: string): number | undefined {
    const setting = this.take(section, key);
    if (!setting) return undefined;
    if (NUMBER.test(setting.value) && Number.isFinite(Number(setting.value))) return Number(setting.value);
    const hint = /^[+-]?\d+,\d+$/.test(setting.value) ? '; write decimals with a point' : '';
    return this.refuse(section, key, `must be a number, not ${quoted(setting.value)}${hint}`);
  }

  positive(section: string, key: string): number | undefined {
    const value = this.number(section, key);
    return value === undefined || value > 0 ? value : this.refuse(section, key, `must be above 0, not ${value}`);
  }

  flag(section: string, key: string): boolean | undefined {
    const setting = this.take(section, key);
    if (!setting) return undefined;
    const truth = TRUTHS.get(setting.value.toLowerCase());
    return truth ?? this.refuse(section, key, `must be true or false, not ${quoted(setting.value)}`);
  }

  /** Names the setting's line, or else its section's. */
  refuse(section: string, key: string, cause: string): never {
    const place = this.peek(section, key)?.place ?? this.#sectionPlaces.get(section);
    const problem = `${labelOf({ section, key })} ${cause}`;
    if (place === undefined) throw new ImportError(problem);
    return refuse({ place }, problem);
  }

  /** `meaning` says what the setting would have told. */
  lack(section: string, key: string, meaning: string): never {
    const files = this.missingFiles.join(', ');
    const hint = files === '' ? '' : `. It may be in ${files}: choose all the files together`;
    return this.refuse(section, key, `is missing, which gives ${meaning}${hint}`);
  }

  unused(): Setting[] {
    return [...this.#byLabel.values()].filter((setting) => !this.#used.has(setting));
  }
}
