// What to tell the operator when the port opens, but no Klipper board answers on it.

const MAX_CHARACTERS_KEPT = 400;
const CHOOSE_GRBL = 'Choose GRBL as the connection, or flash the board with Klipper';
const BANNERS = [
  { pattern: /FluidNC/, firmware: 'FluidNC', advice: CHOOSE_GRBL },
  { pattern: /GrblHAL/i, firmware: 'grblHAL', advice: CHOOSE_GRBL },
  { pattern: /Grbl \d.*[\r\n]|<(Idle|Alarm|Run|Hold)[|,:]|error:\d+\r/, firmware: 'Grbl', advice: CHOOSE_GRBL },
  { pattern: /Marlin|echo:/, firmware: 'Marlin', advice: 'Flash the board with Klipper' },
];

export class Stranger {
  private text = '';

  /** Why to give up at once, if the bytes so far name another firmware. */
  hear(bytes: Uint8Array): string | undefined {
    const text = this.text + new TextDecoder('latin1').decode(bytes);
    this.text = text.slice(-MAX_CHARACTERS_KEPT);
    const banner = BANNERS.find(({ pattern }) => pattern.test(text));
    return banner && `The board runs ${banner.firmware}, not Klipper. ${banner.advice}`;
  }

  /** Why to give up when the time is over. */
  get verdict(): string {
    const baud = 'the baud rate is the one that Klipper was built with (usually 250000)';
    return this.text === ''
      ? `Nothing answers on this port. Check that the board has power and runs Klipper, and that ${baud}`
      : `What answers on this port cannot be understood. Check that the board runs Klipper, and that ${baud}`;
  }
}
