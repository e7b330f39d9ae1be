// Keeps the computer from sleeping, through a helper program that echoes its input and ends when that closes. The echo
// shows that it has got its way, and the input closes however the service ends, so nothing is ever left behind.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { existsSync } from 'node:fs';
import { codeOf, messageOf } from '../control/errors.ts';

/** The helper and its arguments, or why there is none. */
export type Inhibitor = readonly string[] | string;

/** 2147483649 is ES_CONTINUOUS | ES_SYSTEM_REQUIRED. It lasts as long as the thread that asked. */
const POWERSHELL = `$ErrorActionPreference = 'Stop'
$import = '[DllImport("kernel32.dll")] public static extern uint SetThreadExecutionState(uint flags);'
$power = Add-Type -MemberDefinition $import -Name Power -Namespace Fairpath -PassThru
if ($power::SetThreadExecutionState([uint32]2147483649) -eq 0) { exit 1 }
[Console]::Out.WriteLine([Console]::In.ReadLine())
[void][Console]::In.ReadToEnd()`;

export function inhibitorFor(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): Inhibitor {
  const chosen = env.FAIRPATH_INHIBITOR?.trim();
  if (chosen) return [...chosen.split(/\s+/), 'cat'];
  if (platform === 'darwin') return ['caffeinate', '-i', 'cat'];
  if (platform === 'win32') {
    return [
      'powershell.exe',
      '-NoProfile',
      '-NonInteractive',
      '-InputFormat',
      'None',
      '-EncodedCommand',
      Buffer.from(POWERSHELL, 'utf16le').toString('base64'),
    ];
  }
  if (!existsSync('/run/systemd/system')) return 'this system does not run systemd';
  return ['systemd-inhibit', '--what=idle:sleep', '--who=Fairpath', '--why=The machine is at work', 'cat'];
}

const PATIENCE_MS = 20_000;

export class Wakefulness {
  readonly #inhibitor: Inhibitor;
  readonly #report: (failure: string | null) => void;
  #isWanted = false;
  #helper: ChildProcessWithoutNullStreams | undefined;

  /** `report` gets the cause of a failure, and null once that no longer matters. */
  constructor(inhibitor: Inhibitor, report: (failure: string | null) => void) {
    this.#inhibitor = inhibitor;
    this.#report = report;
  }

  /** After a failure, the next job tries again. */
  want(isWanted: boolean): void {
    if (isWanted === this.#isWanted) return;
    this.#isWanted = isWanted;
    if (!isWanted) {
      this.#helper?.stdin.end();
      this.#helper = undefined;
      return this.#report(null);
    }
    if (typeof this.#inhibitor === 'string') return this.#report(this.#inhibitor);
    try {
      this.#start(this.#inhibitor);
    } catch (error) {
      this.#report(messageOf(error));
    }
  }

  #start([program, ...options]: readonly string[]): void {
    const helper = (this.#helper = spawn(program, options, { windowsHide: true }));
    const silence = setTimeout(() => fail('does not answer'), PATIENCE_MS).unref();
    const fail = (what: string): void => {
      clearTimeout(silence);
      helper.kill();
      if (this.#helper !== helper) return;
      this.#helper = undefined;
      this.#report(`${program} ${what}`);
    };
    let complaint = '';
    helper.on('error', (error) =>
      fail(codeOf(error) === 'ENOENT' ? 'is not installed' : `cannot start: ${error.message}`),
    );
    helper.on('close', () => fail(`has ended${complaint && `: ${complaint}`}`));
    helper.stderr
      .setEncoding('utf8')
      .once('data', (text: string) => (complaint = text.trim().split('\n')[0].slice(0, 200)));
    helper.stdout.on('data', () => clearTimeout(silence));
    // A helper that has gone is reported as it closes.
    helper.stdin.on('error', () => undefined).write('\n');
  }
}
