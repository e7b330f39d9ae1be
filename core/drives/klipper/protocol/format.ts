// One message's layout, as the board's dictionary gives it: "queue_step oid=%c interval=%u count=%hu add=%hi".
import { ProtocolError } from './errors.ts';
import { writeInteger, type PayloadReader } from './integers.ts';
import type { Fields } from './messages.ts';

export type Enumeration = ReadonlyMap<string, number>;

/** A byte may be meant as signed, as `invert_step` is. Any other type is a buffer. */
const RANGES: Readonly<Record<string, readonly [number, number] | undefined>> = {
  '%c': [-0x80, 0xff],
  '%hu': [0, 0xffff],
  '%hi': [-0x8000, 0x7fff],
  '%u': [0, 0xffffffff],
  '%i': [-0x80000000, 0x7fffffff],
};

interface Parameter {
  readonly name: string;
  readonly type: string;
  readonly enumeration: Enumeration | undefined;
}

export class Format {
  readonly id: number;
  readonly name: string;
  private readonly parameters: readonly Parameter[];

  /** An enumeration applies to the parameters that have its name, or end in it: `pin` to `step_pin`. */
  constructor(text: string, id: number, enumerations: ReadonlyMap<string, Enumeration>) {
    const [name, ...parameters] = text.split(' ');
    this.id = id;
    this.name = name;
    this.parameters = parameters.map((parameter) => {
      const [name, type] = parameter.split('=');
      const enumeration = [...enumerations].find(([kind]) => name === kind || name.endsWith(`_${kind}`))?.[1];
      return { name, type, enumeration };
    });
  }

  /** As messages.ts writes them. */
  get arguments(): string[] {
    return this.parameters.map(({ name, type }) => (RANGES[type] ? name : `${name}[]`));
  }

  /** Returns the length. */
  encode(fields: Fields, bytes: Uint8Array): number {
    let offset = writeInteger(bytes, 0, this.id);
    for (const parameter of this.parameters) {
      const value = fields[parameter.name];
      if (value instanceof Uint8Array) {
        bytes[offset++] = value.length;
        bytes.set(value, offset);
        offset += value.length;
      } else offset = writeInteger(bytes, offset, this.numberFor(parameter, value));
    }
    return offset;
  }

  /** What follows the id. */
  decode(reader: PayloadReader): Fields {
    const fields: Record<string, Fields[string]> = {};
    for (const { name, type, enumeration } of this.parameters) {
      const range = RANGES[type];
      if (!range) fields[name] = reader.buffer();
      else if (enumeration) fields[name] = nameIn(enumeration, reader.integer());
      else fields[name] = range[0] < 0 ? reader.integer() : reader.integer() >>> 0;
    }
    return fields;
  }

  private numberFor({ name, type, enumeration }: Parameter, value: number | string): number {
    if (typeof value === 'string') {
      const number = enumeration?.get(value);
      if (number !== undefined) return number;
      const known = [...(enumeration?.keys() ?? [])].filter((pin) => /\d$/.test(pin));
      const hint = known.length > 0 ? `. Its pins have names from ${known[0]} to ${known.at(-1)}` : '';
      throw new ProtocolError(`The board has no pin ${value}${hint}`);
    }
    const number = Math.round(value);
    const [least, most] = name.endsWith('clock') ? [-(2 ** 53), 2 ** 53] : (RANGES[type] ?? [NaN, NaN]);
    if (number >= least && number <= most) return number;
    throw new ProtocolError(`The board cannot take ${value} as the ${name} of ${this.name}`);
  }
}

function nameIn(enumeration: Enumeration, value: number): string {
  return [...enumeration].find(([, number]) => number === value)?.[0] ?? `number ${value}`;
}
