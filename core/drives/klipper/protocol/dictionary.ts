// What a board says of itself: its messages, the names of its pins and shutdown reasons, and its constants.
import { inflateSync } from 'node:zlib';
import * as z from 'zod/mini';
import { ProtocolError } from './errors.ts';
import { Format, type Enumeration } from './format.ts';
import { COMMANDS, RESPONSES, type CommandName, type ResponseName } from './messages.ts';

const MAX_INFLATED_BYTES = 1 << 20;
const MAX_NAMES_IN_RANGE = 4096;
const EXPECTED = { ...COMMANDS, ...RESPONSES };

const ids = z.record(z.string(), z.int());
const range = z.tuple([z.int(), z.int().check(z.lte(MAX_NAMES_IN_RANGE))]);
const contentsSchema = z.object({
  version: z._default(z.string(), 'of unknown version'),
  commands: ids,
  responses: ids,
  config: z._default(z.record(z.string(), z.union([z.number(), z.string()])), {}),
  enumerations: z._default(z.record(z.string(), z.record(z.string(), z.union([z.int(), range]))), {}),
});
type Contents = z.infer<typeof contentsSchema>;

export class Dictionary {
  readonly version: string;
  private readonly constants: ReadonlyMap<string, number | string>;
  private readonly enumerations: ReadonlyMap<string, Enumeration>;
  private readonly formats: ReadonlyMap<string, Format>;
  private readonly responses: ReadonlyMap<number, Format>;
  private readonly checked = new Map<string, Format>();

  /** The two messages whose ids are fixed, with which the rest is fetched. */
  static initial(): Dictionary {
    return new Dictionary(
      contentsSchema.parse({
        commands: { 'identify offset=%u count=%c': 1 },
        responses: { 'identify_response offset=%u data=%.*s': 0 },
      }),
    );
  }

  static inflate(compressed: Uint8Array): Dictionary {
    try {
      const text = inflateSync(compressed, { maxOutputLength: MAX_INFLATED_BYTES }).toString();
      return new Dictionary(contentsSchema.parse(JSON.parse(text)));
    } catch (cause) {
      throw new ProtocolError("The board's list of commands cannot be read. Flash it with Klipper again", { cause });
    }
  }

  private constructor({ version, commands, responses, config, enumerations }: Contents) {
    this.version = version;
    this.constants = new Map(Object.entries(config));
    this.enumerations = new Map(Object.entries(enumerations).map(([kind, names]) => [kind, expand(names)]));
    const formatsOf = (messages: Contents['commands']): Format[] =>
      Object.entries(messages).map(([text, id]) => new Format(text, id, this.enumerations));
    this.responses = new Map(formatsOf(responses).map((format) => [format.id, format]));
    this.formats = new Map([...formatsOf(commands), ...this.responses.values()].map((format) => [format.name, format]));
  }

  constant(name: string): number {
    const value = Number(this.constants.get(name));
    if (Number.isFinite(value)) return value;
    throw new ProtocolError(`The board's firmware (${this.version}) does not give its ${name}`);
  }

  optionalConstant(name: string): number | string | undefined {
    return this.constants.get(name);
  }

  enumeration(kind: string): Enumeration {
    return this.enumerations.get(kind) ?? new Map();
  }

  /** What the firmware itself uses the pin for, such as "serial" or "USB". It would let a host take the pin away. */
  reservationOf(pin: string): string | undefined {
    const prefix = 'RESERVE_PINS_';
    for (const [name, pins] of this.constants) {
      if (name.startsWith(prefix) && String(pins).split(',').includes(pin)) return name.slice(prefix.length);
    }
    return undefined;
  }

  has(name: string): boolean {
    return this.formats.has(name);
  }

  /** Throws unless the board has each, with the arguments that Fairpath knows. */
  require(...names: (CommandName | ResponseName)[]): void {
    for (const name of names) this.format(name);
  }

  format(name: CommandName | ResponseName): Format {
    return this.checked.get(name) ?? this.check(name);
  }

  response(id: number): Format | undefined {
    return this.responses.get(id);
  }

  private check(name: CommandName | ResponseName): Format {
    const firmware = `The board's firmware (${this.version})`;
    const format = this.formats.get(name);
    if (!format) throw new ProtocolError(`${firmware} has no ${name}. Flash Klipper 0.13, built with that feature`);
    const expected = EXPECTED[name].split(' ').filter(Boolean);
    if (format.arguments.toSorted().join() !== expected.toSorted().join()) {
      const lists = `(${format.arguments.join(', ')}) where Fairpath expects (${expected.join(', ')})`;
      throw new ProtocolError(`${firmware} has ${name} with ${lists}. Flash Klipper 0.13`);
    }
    this.checked.set(name, format);
    return format;
  }
}

/** `PA0: [0, 8]` stands for PA0 to PA7, numbered from 0. */
function expand(names: Contents['enumerations'][string]): Enumeration {
  const enumeration = new Map<string, number>();
  for (const [name, value] of Object.entries(names)) {
    if (typeof value === 'number') enumeration.set(name, value);
    else {
      const stem = name.replace(/\d+$/, '');
      const [first, count] = value;
      const firstSuffix = Number(name.slice(stem.length));
      for (let index = 0; index < count; index++) enumeration.set(`${stem}${firstSuffix + index}`, first + index);
    }
  }
  return enumeration;
}
