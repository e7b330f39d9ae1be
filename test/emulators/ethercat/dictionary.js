// A CANopen object dictionary, with the rules for mapping its objects into PDOs.

export const ABORT = {
  unknownCommand: 0x05040001,
  unsupportedAccess: 0x06010000,
  readOnly: 0x06010002,
  countNotZero: 0x06010003,
  noObject: 0x06020000,
  notMappable: 0x06040041,
  wrongLength: 0x06070010,
  noSubindex: 0x06090011,
  outOfRange: 0x06090030,
  wrongState: 0x08000022,
};

const MAX_ENTRIES = 12;
const PDOS = { outputs: { assignment: 0x1c12, first: 0x1600 }, inputs: { assignment: 0x1c13, first: 0x1a00 } };
const PDOS_EACH_WAY = 2;

const keyOf = (index, subindex) => index * 256 + subindex;

export class Dictionary {
  /** Every SDO write that it took: `{ index, subindex, value }`. */
  writes = [];
  #entries = new Map();

  /** `type` is such as 'u16' or 'i32'. `rules` has `isReadOnly`, `pdo` (a role), `isSetUp` and `objection(value)`. */
  define(index, subindex, type, value, rules = {}) {
    const entry = { index, subindex, bytes: type.slice(1) / 8, isSigned: type[0] === 'i', value, ...rules };
    this.#entries.set(keyOf(index, subindex), entry);
    return entry;
  }

  /** The firmware keeps it, but the bus no longer sees it. */
  hide(index) {
    for (const entry of this.#entries.values()) if (entry.index === index) entry.isHidden = true;
  }

  entry(index, subindex = 0) {
    return this.#entries.get(keyOf(index, subindex));
  }

  /** `defaults` has a list of mapping words for each PDO. All of them are assigned. */
  definePdos(role, defaults, checksEachEntry) {
    const { assignment, first } = PDOS[role];
    const isPdo = (index) => index >= first && index < first + PDOS_EACH_WAY;
    const assigned = defaults.map((_, place) => first + place);
    this.#defineList(assignment, 'u16', PDOS_EACH_WAY, assigned, (index) => (isPdo(index) ? 0 : ABORT.outOfRange));
    for (let place = 0; place < PDOS_EACH_WAY; place++) {
      this.#defineList(first + place, 'u32', MAX_ENTRIES, defaults[place] ?? [], (word) => {
        if (!checksEachEntry) return 0;
        const entry = this.#entries.get(word >>> 8);
        if (!entry || entry.isHidden) return ABORT.noObject;
        return entry.pdo === role && 8 * entry.bytes === (word & 0xff) ? 0 : ABORT.notMappable;
      });
    }
  }

  /** The entries in the process data, in order. */
  mapped(role) {
    return this.#list(PDOS[role].assignment)
      .flatMap((pdo) => this.#list(pdo))
      .map((word) => this.#entries.get(word >>> 8));
  }

  /** `{ entry }` or `{ abort }`. */
  find(index, subindex) {
    const [head, entry] = [this.entry(index), this.entry(index, subindex)];
    if (!head || head.isHidden) return { abort: ABORT.noObject };
    return entry ? { entry } : { abort: ABORT.noSubindex };
  }

  /** An abort code, or 0. */
  download(entry, bytes, isPreOp) {
    if (entry.isReadOnly || entry.pdo === 'inputs') return ABORT.readOnly;
    if (bytes.length !== entry.bytes) return ABORT.wrongLength;
    if (entry.isSetUp && !isPreOp) return ABORT.wrongState;
    const value = entry.isSigned ? bytes.readIntLE(0, entry.bytes) : bytes.readUIntLE(0, entry.bytes);
    const objection = entry.objection?.(value);
    if (objection) return objection;
    entry.value = value;
    this.writes.push({ index: entry.index, subindex: entry.subindex, value });
    return 0;
  }

  #list(index) {
    return Array.from({ length: this.entry(index).value }, (_, place) => this.entry(index, place + 1).value);
  }

  /** Its items can be written only while its count is 0. */
  #defineList(index, type, most, values, objectionTo) {
    const items = Array.from({ length: most }, (_, place) =>
      this.define(index, place + 1, type, values[place] ?? 0, {
        isSetUp: true,
        objection: (value) => (this.entry(index).value === 0 ? objectionTo(value) : ABORT.countNotZero),
      }),
    );
    this.define(index, 0, 'u8', values.length, {
      isSetUp: true,
      objection(count) {
        if (count > most) return ABORT.outOfRange;
        return items
          .slice(0, count)
          .map(({ value }) => objectionTo(value))
          .find(Boolean);
      },
    });
  }
}
