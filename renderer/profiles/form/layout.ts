// What the profile form is made of: sections, of groups, of fields.
import type { WrittenProfile } from '../../../core/machine/profile-schema.ts';
import type { Profile } from '../../../core/machine/profile.ts';
import type { Motion, Quantity } from './scales.ts';

interface Named {
  readonly path: string;
  readonly label: string;
  readonly hint?: string;
  /** It has no effect as the profile stands, and is shown only to correct a problem with it. */
  readonly isDormant?: boolean;
}

export interface FigureField extends Named {
  readonly kind: 'figure';
  readonly quantity: Quantity;
  /** What applies while it is empty, as a figure or in words. Without this it must be filled in. */
  readonly otherwise?: number | string;
}

export interface ChoiceField extends Named {
  readonly kind: 'choice';
  readonly choices: readonly (readonly [value: string | number | boolean, name: string])[];
  /** Without this one must be chosen. */
  readonly otherwise?: string | boolean;
}

export interface TextField extends Named {
  /**
   * `codes` is a list of M codes. `port` and `interface` come with a list of the computer's. `whole` is a number that may
   * be hexadecimal, and `index` one that always is.
   */
  readonly kind: 'text' | 'codes' | 'port' | 'interface' | 'whole' | 'index' | 'deviceName';
  readonly isOptional?: boolean;
  /** What it means while it is empty. */
  readonly otherwise?: string;
  /** It names an input's pin, which a test of the connection reads under this name. */
  readonly inputName?: string;
}

/** One of the devices on a bus. */
export interface DeviceField extends Named {
  readonly kind: 'device';
  /** The input or output that it places, if that need not be wired at all. */
  readonly signal?: string;
  /** It may be on its motor's own drive. */
  readonly hasOwn?: boolean;
}

/** Any number of a device's objects. */
export interface ObjectsField extends Named {
  readonly kind: 'objects';
  readonly objects: readonly number[];
}

export type Field = FigureField | ChoiceField | TextField | DeviceField | ObjectsField;

export interface Row {
  readonly title: string;
  readonly path: string;
  readonly fields: readonly Field[];
  readonly isRemovable?: boolean;
}

export interface Table {
  readonly kind: 'signals' | 'startup';
  readonly rows: readonly Row[];
}

export interface Group {
  readonly title: string;
  readonly note?: string;
  /** Where problems with the group as a whole are reported. */
  readonly path?: string;
  /** The machine may or may not have what is at `path`. It starts as this. */
  readonly whenAdded?: object;
  /** `path` is an entry of a list, which the action removes, or the place for the next, where it puts `value`. */
  readonly entry?: { readonly action: string; readonly value?: object | string };
  /** Three fields to a row, not four. */
  readonly inThrees?: boolean;
  readonly fields: readonly Field[];
  readonly table?: Table;
  /** A button that puts `value` at `path`, the end of a list. */
  readonly addition?: { readonly action: string; readonly path: string; readonly value: object };
  /** What is offered under the fields. */
  readonly tool?: 'test' | 'scan';
}

export interface Section {
  readonly title: string;
  readonly intro: string;
  readonly groups: readonly Group[];
}

/** The profile as typed so far, and its mechanics with the defaults filled in. Either may hold NaN. */
export interface Typed {
  readonly written: WrittenProfile;
  readonly complete: Pick<Profile, 'kinematics' | 'joints'>;
}

type Extras = Pick<FigureField, 'otherwise' | 'hint' | 'isDormant'>;

export function figure(path: string, label: string, quantity: Quantity, extras: Extras = {}): FigureField {
  return { kind: 'figure', path, label, quantity, ...extras };
}

export function yesOrNo(path: string, label: string, otherwise: boolean): ChoiceField {
  const choices = [
    [true, 'Yes'],
    [false, 'No'],
  ] as const;
  return { kind: 'choice', path, label, choices, otherwise };
}

export function quantityOf(joint: number, motion: Motion): Quantity {
  return `${joint === 3 ? 'rotary' : 'linear'}.${motion}`;
}
