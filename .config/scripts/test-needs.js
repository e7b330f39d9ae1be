// Which test files cannot run on a platform. It goes by what their text uses, so a new test needs no entry in a list.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

const NEEDS = [
  {
    platforms: ['linux'],
    inHelpers: true,
    sign: /['"`](unshare|setpriv|prlimit|tshark|\/proc\/|\/sys\/|\/dev\/full)|FAIRPATH_ETHERCAT_BRIDGE/,
    reason: "they need the EtherCAT bridge, or Linux's namespaces and system files",
  },
  { platforms: ['linux'], inHelpers: true, sign: /['"]socat['"]/, reason: "they need Linux's ptys, as serial ports" },
  {
    platforms: ['linux', 'darwin'],
    inHelpers: false,
    sign: /SIG(INT|TERM|HUP|STOP)|#!\/|['"](sh|bash|cat|false|mkfifo)['"]|\b(chmod|symlink)(Sync)?\(|\b0o[0-7]{3}\b/,
    reason: 'they need POSIX signals, commands or file modes',
  },
];

/** The text of a file, then those of all that it imports from within `folder`. */
function textsOf(file, folder) {
  const files = new Set([file]);
  const texts = [];
  for (const each of files) {
    texts.push(readFileSync(each, 'utf8'));
    for (const [, name] of texts.at(-1).matchAll(/(?:from |new URL\()'([\w./-]+\.[jt]s)'/g)) {
      const path = join(dirname(each), name);
      if (path.startsWith(folder + sep) && existsSync(path)) files.add(path);
    }
  }
  return texts;
}

/** Undefined where the file can run. */
export function whyLeftOut(file, testFolder, platform) {
  const unmet = NEEDS.filter(({ platforms }) => !platforms.includes(platform));
  if (unmet.length === 0) return undefined;
  const texts = textsOf(file, testFolder);
  return unmet.find(({ sign, inHelpers }) => (inHelpers ? texts : [texts[0]]).some((text) => sign.test(text)))?.reason;
}
