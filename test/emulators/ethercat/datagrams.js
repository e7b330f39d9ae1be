// EtherCAT frames, and what a line of slave controllers does to their datagrams.

const ETHER_TYPE = 0x88a4;
export const COMMAND = {
  ...{ NOP: 0, APRD: 1, APWR: 2, FPRD: 4, FPWR: 5, BRD: 7, BWR: 8 },
  ...{ LRD: 10, LWR: 11, LRW: 12, ARMW: 13, FRMW: 14 },
};
const { NOP, APRD, APWR, FPRD, FPWR, BRD, BWR, LRD, LWR, LRW, ARMW, FRMW } = COMMAND;

/** Ethernet's and EtherCAT's. */
export const HEADER_BYTES = 16;
const DATAGRAM_HEADER_BYTES = 10;

/** `{ command, at, dataAt, length }` for each. It throws for a frame that a real device would destroy. */
export function datagramsOf(frame) {
  const refuse = (why) => new Error(`A malformed frame, ${why}: ${frame.toString('hex')}`);
  if (frame.length < HEADER_BYTES || frame.readUInt16BE(12) !== ETHER_TYPE) throw refuse('not EtherCAT');
  const header = frame.readUInt16LE(14);
  const end = HEADER_BYTES + (header & 0x7ff);
  if (header >> 12 !== 1 || end > frame.length || frame.length > 1514) throw refuse('with a wrong header');
  const datagrams = [];
  let at = HEADER_BYTES;
  for (let hasMore = true; hasMore;) {
    if (at + DATAGRAM_HEADER_BYTES > end) throw refuse('cut short');
    const lengthWord = frame.readUInt16LE(at + 6);
    const datagram = { command: frame[at], at, dataAt: at + DATAGRAM_HEADER_BYTES, length: lengthWord & 0x7ff };
    datagrams.push(datagram);
    at = datagram.dataAt + datagram.length + 2;
    hasMore = lengthWord >= 0x8000;
  }
  if (at !== end) throw refuse('whose datagrams do not fill it');
  return datagrams;
}

/** One device's work on one datagram, in place. */
export function passThrough(controller, frame, { command, at, dataAt, length }) {
  const count = command >= LRD && command <= LRW ? logical() : physical();
  if (count > 0) frame.writeUInt16LE((frame.readUInt16LE(dataAt + length) + count) & 0xffff, dataAt + length);

  function logical() {
    const address = frame.readUInt32LE(at + 2);
    const hasWritten = command !== LRD && controller.exchangeLogical(true, address, frame, dataAt, length);
    const hasRead = command !== LWR && controller.exchangeLogical(false, address, frame, dataAt, length);
    return +hasRead + +hasWritten * (command === LRW ? 2 : 1);
  }

  function physical() {
    if (command === NOP) return 0;
    const [device, register] = [frame.readUInt16LE(at + 2), frame.readUInt16LE(at + 4)];
    const isByStation = command === FPRD || command === FPWR || command === FRMW;
    if (!isByStation) frame.writeUInt16LE((device + 1) & 0xffff, at + 2);
    const isAddressed = command === BRD || command === BWR || device === (isByStation ? controller.station : 0);
    switch (command) {
      case APRD:
      case FPRD:
      case BRD:
        return +(isAddressed && controller.read(register, frame, dataAt, length, command === BRD));
      case APWR:
      case FPWR:
      case BWR:
        return +(isAddressed && controller.write(register, frame, dataAt, length));
      case ARMW:
      case FRMW:
        return +controller[isAddressed ? 'read' : 'write'](register, frame, dataAt, length);
      default:
        throw new Error(`Command ${command} is not emulated`);
    }
  }
}
