// How the real bridge is started in a network namespace of its own.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const BRIDGE = fileURLToPath(new URL('../../../dist/bridge/fairpath-ethercat-bridge', import.meta.url));
const SCRIPT = fileURLToPath(new URL('in-namespace.sh', import.meta.url));

/** The process that it starts becomes the bridge. Its frames go to socat's `address`. Only as root can it get priority. */
export function bridgeCommand(interfaceName, address, { isLockStep = true, asRoot = false } = {}) {
  if (!existsSync(BRIDGE)) throw new Error(`This test needs ${BRIDGE}, which "npm run build:bridge" makes`);
  return [
    'unshare',
    asRoot ? '-n' : '-rn',
    'sh',
    SCRIPT,
    interfaceName,
    address,
    BRIDGE,
    ...(isLockStep ? ['--lock-step'] : []),
  ];
}
