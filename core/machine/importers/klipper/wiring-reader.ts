// Reads pins and figures for the board's wiring. That is carried over whole or not at all, so nothing counts as carried
// over until `commit`.
import { isPin, parsePin } from '../../connection/klipper-pin.ts';
import { labelOf, type Settings } from '../settings.ts';
import { quoted } from '../source.ts';

/** Why the machine could not be driven with what the file says. No full stop. */
export class Unwirable extends Error {}

export class WiringReader {
  readonly #settings: Settings;
  readonly #read: [section: string, key: string][] = [];
  readonly #aliases = new Map<string, string>();

  constructor(settings: Settings) {
    this.#settings = settings;
    for (const { section, key } of settings.unused()) {
      if (!/^board_pins\b/.test(section) || !key.startsWith('aliases')) continue;
      if (!/^mcu$|^mcu\s*,|,\s*mcu\s*(,|$)/.test(settings.peek(section, 'mcu')?.value ?? 'mcu')) continue;
      for (const [, alias, pin] of this.text(section, key)?.matchAll(/(\w+)\s*=\s*([\w./<>]+)/g) ?? [])
        this.#aliases.set(alias, pin);
    }
  }

  text(section: string, key: string): string | undefined {
    this.#read.push([section, key]);
    return this.#settings.peek(section, key)?.value;
  }

  number(section: string, key: string): number | undefined {
    const text = this.text(section, key);
    if (text === undefined) return undefined;
    return text !== '' && Number.isFinite(Number(text)) ? Number(text) : this.fail(section, key, 'is not a number');
  }

  /** In the profile's notation, with any alias resolved. */
  pin(section: string, key: string): string | undefined {
    const written = this.text(section, key);
    if (written === undefined) return undefined;
    const text = written.replace(/\bmcu\s*:\s*/, '');
    if (text.includes(':')) this.fail(section, key, `is ${quoted(written)}, which is not a pin of the main board`);
    if (!isPin(text)) this.fail(section, key, `is ${quoted(written)}, which is not a pin`);
    const { name, isInverted, pull } = parsePin(text);
    return `${['~', '', '^'][pull + 1]}${isInverted ? '!' : ''}${this.#aliases.get(name) ?? name}`;
  }

  lack(section: string, key: string): never {
    return this.fail(section, key, 'is missing');
  }

  fail(section: string, key: string, cause: string): never {
    throw new Unwirable(`${labelOf({ section, key })} ${cause}`);
  }

  commit(): void {
    for (const [section, key] of this.#read) this.#settings.take(section, key);
  }
}
