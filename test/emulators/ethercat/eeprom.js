// The image of a device's EEPROM (SII), as ETG.2010 lays it out.

const CATEGORY = { strings: 10, general: 30, fmmus: 40, syncManagers: 41, inputPdos: 50, outputPdos: 51 };
const SYNC_MANAGER_TYPES = { mailboxOut: 1, mailboxIn: 2, outputs: 3, inputs: 4 };
const FMMU_USES = { outputs: 1, inputs: 2, mailboxIn: 3 };
const COE = 0x04;
/** SDOs, with PDO assignment and configuration, and no complete access. */
const COE_DETAILS = 0x0d;
const IMAGE_BYTES = 2048;

const word = (value) => [value & 0xff, value >> 8];

function category(type, bytes) {
  if (bytes.length === 0) return [];
  const padded = bytes.length % 2 ? [...bytes, 0] : bytes;
  return [...word(type), ...word(padded.length / 2), ...padded];
}

function checksum(bytes) {
  let crc = 0xff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 7 : 0)) & 0xff;
  }
  return crc;
}

function pdoBytes(syncManager, { index, entries }) {
  const entryBytes = entries.flatMap(([object, subindex, bits]) => [...word(object), subindex, 0, 0, bits, 0, 0]);
  return [...word(index), entries.length, syncManager, 0, 0, 0, 0, ...entryBytes];
}

/** A sync manager is `{ role, start, length, control, pdos? }`, and a PDO `{ index, entries: [[index, subindex, bits]] }`. */
export function eepromImage({ vendor, product, revision, name, syncManagers }) {
  const image = Buffer.alloc(IMAGE_BYTES, 0xff).fill(0, 0, 0x80);
  image[0x0e] = checksum(image.subarray(0, 0x0e));
  [vendor, product, revision].forEach((value, place) => image.writeUInt32LE(value, 0x10 + 4 * place));
  const mailboxes = syncManagers.filter(({ role }) => role.startsWith('mailbox'));
  image.set(
    mailboxes.flatMap(({ start, length }) => [...word(start), ...word(length)]),
    0x30,
  );
  image[0x38] = mailboxes.length > 0 ? COE : 0;
  image.set([...word(IMAGE_BYTES / 128 - 1), ...word(1)], 0x7c);

  const general = Array(32).fill(0);
  // The order number and the name are both string 1.
  general[2] = general[3] = 1;
  general[5] = mailboxes.length > 0 ? COE_DETAILS : 0;
  general[16] = 0x11;
  const text = Buffer.from(name, 'latin1');
  const pdosOf = (wanted) =>
    syncManagers.flatMap(({ role, pdos = [] }, index) =>
      role === wanted ? pdos.flatMap((pdo) => pdoBytes(index, pdo)) : [],
    );
  const uses = Object.keys(FMMU_USES).filter((use) => syncManagers.some(({ role }) => role === use));
  const managers = syncManagers.flatMap(({ role, start, length, control }) => [
    ...word(start),
    ...word(length),
    ...[control, 0, 1, SYNC_MANAGER_TYPES[role]],
  ]);
  image.set(
    [
      ...category(CATEGORY.strings, [1, text.length, ...text]),
      ...category(CATEGORY.general, general),
      ...category(
        CATEGORY.fmmus,
        uses.map((use) => FMMU_USES[use]),
      ),
      ...category(CATEGORY.syncManagers, managers),
      ...category(CATEGORY.inputPdos, pdosOf('inputs')),
      ...category(CATEGORY.outputPdos, pdosOf('outputs')),
    ],
    0x80,
  );
  return image;
}
