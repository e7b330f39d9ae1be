// The commands that tell a board what is wired to it. It takes them once after each restart.
import { crc32 } from 'node:zlib';
import type { BoardClock } from './board-clock.ts';
import type { Mcu } from './protocol/mcu.ts';
import type { CommandFields, CommandName } from './protocol/messages.ts';

export class Configuration {
  readonly mcu: Mcu;
  readonly clock: BoardClock;
  private readonly commands: { readonly text: string; send(): void }[] = [];
  private oids = 0;

  constructor(mcu: Mcu, clock: BoardClock) {
    this.mcu = mcu;
    this.clock = clock;
  }

  /** The board keeps it, so that a host can tell whether the configuration is its own. */
  get crc(): number {
    return crc32(this.commands.map(({ text }) => text).join('\n'));
  }

  newOid(): number {
    return this.oids++;
  }

  add<Name extends CommandName>(name: Name, fields: CommandFields<Name>): void {
    this.mcu.dictionary.require(name);
    this.commands.push({ text: name + JSON.stringify(fields), send: () => this.mcu.send(name, fields) });
  }

  send(): void {
    this.mcu.send('allocate_oids', { count: this.oids });
    for (const command of this.commands) command.send();
    this.mcu.send('finalize_config', { crc: this.crc });
  }
}
