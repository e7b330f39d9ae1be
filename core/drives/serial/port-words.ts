// What has gone wrong with a port, and what to do. serialport gives only the system's text, and no code.

const BUSY = /cannot lock port|resource busy|sharing violation/i;
const MISSING = /no such (file|device)|file not found|path not found/i;
const FORBIDDEN = /permission denied|operation not permitted|access denied/i;
const NO_SERIAL_PORT = /inappropriate ioctl|is a directory|not a typewriter|GetCommState/i;

export function whyNotOpened(port: string, baud: number, cause: string, platform = process.platform): string {
  // Windows denies access to a port that is open elsewhere, and has no permissions on ports.
  if (BUSY.test(cause) || (platform === 'win32' && FORBIDDEN.test(cause))) {
    const klipper = platform === 'linux' ? ", or Klipper's own host" : '';
    return `${port} is in use by another program. Close that first: another sender, a serial monitor${klipper}`;
  }
  if (MISSING.test(cause)) {
    return `There is no port ${port}. Check the board's cable and power, or choose the port on the Machine page`;
  }
  if (FORBIDDEN.test(cause)) {
    const step =
      platform === 'linux'
        ? "Join the port's group (sudo usermod -aG dialout $USER; uucp on Arch), and log in again"
        : 'Ask an administrator for access to it';
    return `You have no permission to use ${port}. ${step}`;
  }
  if (NO_SERIAL_PORT.test(cause)) return `${port} is not a serial port. Choose the port on the Machine page`;
  if (/baud|SetCommState/i.test(cause)) return `${port} cannot run at ${baud} baud. Check the rate in the profile`;
  return `${port} could not be opened (${cause.replace(/^Error:? /, '')}). Unplug the board, and plug it in again`;
}

/** Without the port's name, which may be as long as all the room in the top bar. */
export const GONE = "The board's port has gone. Check its cable and power";
