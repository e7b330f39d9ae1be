import { messageOf } from '../../control/errors.ts';
import { drawingFormatOf } from '../../drawing/format.ts';
import { MAX_DRAWING_BYTES, TOO_LARGE } from '../../drawing/limits.ts';
import { decodeText } from '../../gcode/decode.ts';
import type { Dialect } from '../../gcode/start.ts';
import { FileWatch, LOOK_PERIOD_MS, STILL_CHANGING } from '../../jobs/file-watch.ts';
import { describeDiskFault } from '../../store/disk-words.ts';
import type { SourceFile } from '../../store/programs.ts';
import { sha256Of } from '../../store/sha256.ts';
import { releaseCopies } from '../garbage.ts';
import type { LiveMachine } from '../live-machine.ts';
import { fileAt } from '../program-file.ts';
import { MAX_PROGRAM_BYTES, type OpenDrawing } from '../protocol/messages.ts';
import { paginate } from '../protocol/text-pages.ts';
import { shareProgram, shareText, type SharedProgram } from '../shared-program.ts';
import { isUnderWay, refusalToOpen } from '../protocol/states.ts';
import type { Refusal, Workplace } from './workplace.ts';

/** Opens programs and drawings, and watches the file that the open program came from. */
export class ProgramDesk {
  readonly #place: Workplace;
  readonly #timer = setInterval(() => void this.#lookAtFile(), LOOK_PERIOD_MS);
  #program: SharedProgram | undefined;
  #watched: { readonly path: string; readonly watch: FileWatch<Uint8Array<ArrayBuffer>> } | undefined;
  #isChangeOffered = false;

  constructor(place: Workplace) {
    this.#place = place;
  }

  get program(): SharedProgram | undefined {
    return this.#program;
  }

  async reopenLast(): Promise<Refusal> {
    const { programs } = this.#place.store;
    let program;
    try {
      program = programs.selected();
    } catch (error) {
      await this.#load(undefined);
      return messageOf(error);
    }
    return this.#load(program && shareProgram(program), { file: programs.selectedFile() });
  }

  async openFile(name: string, bytes: Buffer, path?: string): Promise<Refusal> {
    if (!drawingFormatOf(name)) return this.#openBytes(name, bytes, path);
    if (bytes.length > MAX_DRAWING_BYTES) return `${name} was not opened: ${TOO_LARGE}.`;
    // The open program is closed, since Cycle start would otherwise run it from behind the drawing.
    return (
      this.#refusalToOpen(bytes.length) ??
      this.#load(undefined, { drawing: { name, base64: bytes.toString('base64') } })
    );
  }

  async openExample(name: string): Promise<Refusal> {
    const bytes = this.#place.machine().examples.get(name);
    return bytes ? this.#openBytes(name, bytes) : 'There is no such example.';
  }

  async openStored(id: number): Promise<Refusal> {
    const refusal = this.#refusalToOpen(0);
    if (refusal !== undefined) return refusal;
    const program = this.#place.store.programs.find(id);
    return program ? this.#openText(program.name, program.text) : 'There is no such program in the job list.';
  }

  /** A Cycle start that overtakes the reading of the file runs the text on the screen, and the reload is refused. */
  async reload(): Promise<Refusal> {
    const [program, watched] = [this.#program, this.#watched];
    if (!program || !watched) return 'The open program did not come from a file that Fairpath can read again.';
    const refusal = this.#refusalToOpen(0);
    if (refusal !== undefined) return refusal;
    const bytes = await watched.watch.readChange();
    if (this.#watched !== watched) return 'Another program has been opened meanwhile.';
    return bytes ? this.#openBytes(program.name, bytes, watched.path) : STILL_CHANGING;
  }

  close(): Promise<Refusal> {
    return this.#load(undefined);
  }

  remove(id: number): Refusal {
    const { store, records, machine } = this.#place;
    if (id === this.#program?.id) return 'This program is open. Close it first.';
    const { status } = machine();
    // Freeing a large text keeps the main thread waiting, as storing it does.
    if (status && isUnderWay(status)) return 'Wait until the machine has finished before removing a program.';
    store.programs.remove(id);
    records.publishJobs();
    return undefined;
  }

  async setDialect(dialect: Dialect | null): Promise<Refusal> {
    const { machine, records } = this.#place;
    const refusal = await machine().motion.request({ type: 'command', command: { type: 'setDialect', dialect } });
    if (refusal === undefined && this.#program) records.saveDialect(this.#program.id, dialect);
    return refusal;
  }

  /** Hands a program to a machine's motion thread. */
  loadInto({ motion }: LiveMachine, program: SharedProgram | undefined): Promise<Refusal> {
    const dialect = program && this.#place.store.programs.dialectOf(program.id);
    return motion.request({ type: 'loadProgram', program, dialect });
  }

  end(): void {
    clearInterval(this.#timer);
  }

  #refusalToOpen(size: number): Refusal {
    const { status } = this.#place.machine();
    return status && refusalToOpen(status, size);
  }

  async #openBytes(name: string, bytes: Uint8Array, path?: string): Promise<Refusal> {
    if (bytes.length > MAX_PROGRAM_BYTES) return `The program is larger than ${MAX_PROGRAM_BYTES / 2 ** 20} MB.`;
    return (
      this.#refusalToOpen(bytes.length) ??
      this.#openText(name, decodeText(bytes), path === undefined ? undefined : { path, sha256: sha256Of(bytes) })
    );
  }

  async #openText(name: string, text: string, file?: SourceFile): Promise<Refusal> {
    const refusal = this.#refusalToOpen(text.length);
    if (refusal !== undefined) return refusal;
    const machine = this.#place.machine();
    const shared = shareText(text);
    // Storing a long program takes about half as long as reading it, so the two go side by side.
    machine.anticipate(shared);
    releaseCopies(text.length);
    let id: number;
    try {
      id = this.#place.store.programs.save(name, text, new Date()).id;
    } catch (error) {
      machine.anticipate(undefined);
      return `The program could not be stored, so it was not opened. ${describeDiskFault(error, this.#place.store.folder)}`;
    }
    releaseCopies(text.length);
    return this.#load({ id, name, text: shared }, { file }).finally(() => machine.anticipate(undefined));
  }

  async #load(
    program: SharedProgram | undefined,
    { drawing, file }: { drawing?: OpenDrawing; file?: SourceFile } = {},
  ): Promise<Refusal> {
    const { audience, records, operatorLog } = this.#place;
    const machine = this.#place.machine();
    const refusal = await this.loadInto(machine, program);
    if (refusal !== undefined) return refusal;
    this.#program = program;
    this.#watched = file && { path: file.path, watch: new FileWatch(fileAt(file.path), file.sha256) };
    this.#offerChange();
    const size = program?.text.length ?? 0;
    releaseCopies(size);
    audience.publish(
      program
        ? { type: 'programText', programText: { ...program, ...paginate(program.text) } }
        : { type: 'program', program: null },
    );
    audience.publish({ type: 'drawing', drawing: drawing ?? null });
    setImmediate(releaseCopies, size);
    machine.analyse(program);
    records.saveOpenProgram(program?.id ?? null, file);
    if (program) operatorLog.add('info', `Opened ${program.name}.`);
    return undefined;
  }

  async #lookAtFile(): Promise<void> {
    const { status } = this.#place.machine();
    if (!this.#watched || (status && isUnderWay(status))) return;
    await this.#watched.watch.look();
    this.#offerChange();
  }

  #offerChange(): void {
    const hasChanged = this.#watched?.watch.hasChanged ?? false;
    if (hasChanged !== this.#isChangeOffered) this.#place.audience.publish({ type: 'programFile', hasChanged });
    this.#isChangeOffered = hasChanged;
  }
}
