import { stripPadding } from '../../gcode/lines.ts';
import type { Profile } from '../../machine/profile.ts';
import { ProfileError, readProfile } from '../../machine/read-profile.ts';
import type { Refusal, Workplace } from './workplace.ts';

export interface MachineChange {
  readonly profile: Profile;
  /** The name under which its offsets and tools are stored so far. */
  readonly storedName: string;
  /** Called once the new machine has started. If it throws, the old one stays. */
  store(): void;
}

const unknown = (name: string): string => `There is no machine profile called ${name}.`;

/** The profile, or its problems, one a line. */
function read(json: string): Profile | string {
  try {
    return readProfile(json);
  } catch (error) {
    if (error instanceof ProfileError) return error.message;
    throw error;
  }
}

/** The stored machine profiles, and which of them is in use. */
export class ProfileDesk {
  readonly #place: Workplace;
  readonly #changeMachine: (change: MachineChange) => Promise<Refusal>;

  constructor(place: Workplace, changeMachine: (change: MachineChange) => Promise<Refusal>) {
    this.#place = place;
    this.#changeMachine = changeMachine;
  }

  /** Stores and selects the profile that the service has started with. */
  adopt(name: string, json: string): void {
    const { profiles } = this.#place.store;
    const written = profiles.findFromScreen(name);
    if (written !== undefined && JSON.stringify(read(written)) !== JSON.stringify(read(json)))
      this.#keepCopy(name, written);
    profiles.select(name, json);
    this.#publish();
  }

  /** Starts the machine afresh from a store that has been restored: as the given profile, or as the one selected there. */
  async takeUp(given: string | undefined): Promise<Refusal> {
    const json = given ?? this.#place.store.profiles.selected() ?? '';
    const profile = read(json);
    if (typeof profile === 'string') return `Its machine profile cannot be used: ${profile}`;
    return this.#changeMachine({ profile, storedName: profile.name, store: () => this.adopt(profile.name, json) });
  }

  async save(json: string, replaces: string | undefined): Promise<Refusal> {
    const { store, operatorLog, machine } = this.#place;
    const profile = read(json);
    if (typeof profile === 'string') return `The profile was not saved: ${profile}`;
    const { name } = profile;
    if (replaces !== undefined && store.profiles.find(replaces) === undefined) return unknown(replaces);
    if (name !== replaces && store.profiles.find(name) !== undefined) {
      return `There is already a machine profile called ${name}. Choose another name.`;
    }
    const save = (): void => store.profiles.save(name, json, replaces);
    if (replaces === machine().profile.name) {
      const refusal = await this.#changeMachine({ profile, storedName: replaces, store: save });
      if (refusal !== undefined) return refusal;
    } else save();
    operatorLog.add('info', `Saved the machine profile ${name}.`);
    this.#publish();
    return undefined;
  }

  async select(name: string): Promise<Refusal> {
    const { store, machine } = this.#place;
    if (name === machine().profile.name) return undefined;
    const json = store.profiles.find(name);
    if (json === undefined) return unknown(name);
    const profile = read(json);
    if (typeof profile === 'string') return `${name} cannot be used until it is corrected: ${profile}`;
    return this.#changeMachine({ profile, storedName: name, store: () => store.profiles.select(name, json) });
  }

  delete(name: string): Refusal {
    const { store, operatorLog, machine } = this.#place;
    if (name === machine().profile.name) return `${name} is in use. Change to another machine first.`;
    if (store.profiles.find(name) === undefined) return unknown(name);
    store.profiles.delete(name);
    operatorLog.add('info', `Deleted the machine profile ${name}.`);
    this.#publish();
    return undefined;
  }

  /** --machine replaces the stored text of that name, and what was written on the screen is in no file. */
  #keepCopy(name: string, json: string): void {
    const { store, audience } = this.#place;
    let number = 1;
    const copyName = (): string => `${name.slice(0, 80)} (edited ${number})`;
    while (store.profiles.find(copyName()) !== undefined) number++;
    const copy = { ...(JSON.parse(stripPadding(json)) as object), name: copyName() };
    store.profiles.save(copy.name, `${JSON.stringify(copy, undefined, 2)}\n`);
    audience.reportProblem(
      `${name} is in use as --machine gave it, without the changes made on the Machine page. Those are kept as ${copy.name}.`,
    );
  }

  /** The runs carry their machine's name. */
  #publish(): void {
    const { store, audience, records } = this.#place;
    audience.publish({ type: 'profiles', profiles: store.profiles.list() });
    records.publishJobs();
  }
}
