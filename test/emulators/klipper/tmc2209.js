// A TMC2209 stepper driver, after its data sheet: the datagrams, and the registers that change how a motor moves.

const ADDRESSES = {
  GCONF: 0x00,
  GSTAT: 0x01,
  IFCNT: 0x02,
  NODECONF: 0x03,
  IOIN: 0x06,
  IHOLD_IRUN: 0x10,
  TPOWERDOWN: 0x11,
  TPWMTHRS: 0x13,
  TCOOLTHRS: 0x14,
  VACTUAL: 0x22,
  SGTHRS: 0x40,
  COOLCONF: 0x42,
  CHOPCONF: 0x6c,
  DRV_STATUS: 0x6f,
  PWMCONF: 0x70,
};
const READ_ONLY = ['IFCNT', 'IOIN', 'DRV_STATUS'];
const READABLE = [...READ_ONLY, 'GCONF', 'GSTAT', 'CHOPCONF', 'PWMCONF'];
const AT_POWER_UP = {
  ...Object.fromEntries(Object.keys(ADDRESSES).map((name) => [name, 0])),
  GCONF: 0x101,
  GSTAT: 1,
  IOIN: 0x21000000,
  IHOLD_IRUN: 0x11f10,
  TPOWERDOWN: 20,
  CHOPCONF: 0x10000053,
  PWMCONF: 0xc10d0024,
};
/** The two pins that give the address also give the resolution, until GCONF hands that to CHOPCONF. */
const MICROSTEPS_BY_ADDRESS = [8, 32, 64, 16];

/** x^8 + x^2 + x + 1, over each byte's bits from the lowest. */
function crcOf(bytes) {
  let remainder = 0;
  for (const byte of bytes) {
    for (let bit = 0; bit < 8; bit++) {
      remainder = 2 * (remainder ^ (((byte >> bit) & 1) << 7));
      if (remainder > 0xff) remainder ^= 0x107;
    }
  }
  return remainder;
}

export class Tmc2209 {
  /** By name. A test may set DRV_STATUS or GSTAT to raise a fault. */
  registers = { ...AT_POWER_UP };
  /** Without the motor supply it neither answers nor moves. */
  isPowered = true;

  constructor(address) {
    this.address = address;
  }

  get microsteps() {
    const { GCONF, CHOPCONF } = this.registers;
    return GCONF & 0x80 ? 256 >> ((CHOPCONF >> 24) & 0xf) : MICROSTEPS_BY_ADDRESS[this.address];
  }

  get isDriving() {
    return this.isPowered && (this.registers.CHOPCONF & 0xf) !== 0;
  }

  get isReversed() {
    return (this.registers.GCONF & 0x08) !== 0;
  }

  get stepsOnBothEdges() {
    return (this.registers.CHOPCONF & (1 << 29)) !== 0;
  }

  /** As after a dip in the motor supply. */
  forget() {
    this.registers = { ...AT_POWER_UP };
  }

  /** The reply, if the datagram is a sound read for this driver. */
  hear(datagram) {
    const [sync, address, register] = datagram;
    const isWrite = register >= 0x80;
    if (!this.isPowered || datagram.length !== (isWrite ? 8 : 4)) return undefined;
    if (sync % 16 !== 5 || address !== this.address || datagram.at(-1) !== crcOf(datagram.slice(0, -1)))
      return undefined;
    const name = Object.keys(ADDRESSES).find((name) => ADDRESSES[name] === register % 0x80);
    if (isWrite) return this.#write(name, Buffer.from(datagram).readUInt32BE(3));
    const value = READABLE.includes(name) ? this.registers[name] : 0;
    const reply = [0x05, 0xff, register, ...[24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff)];
    return [...reply, crcOf(reply)];
  }

  #write(name, value) {
    const { registers } = this;
    registers.IFCNT = (registers.IFCNT + 1) % 256;
    if (name === 'GSTAT') registers.GSTAT &= ~value;
    else if (name && !READ_ONLY.includes(name)) registers[name] = value;
  }
}
