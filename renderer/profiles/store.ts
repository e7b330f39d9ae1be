import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import type { Profile } from '../../core/machine/profile.ts';
import { ProfileError, readProfile } from '../../core/machine/read-profile.ts';
import { refusalToChangeMachine } from '../../core/service/protocol/states.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useUnitsStore } from '../units/store.ts';
import type { LengthUnit } from './form/scales.ts';

export interface ListedProfile {
  readonly name: string;
  readonly json: string;
  /** Its problems instead, if a stored one no longer passes the checks. */
  readonly profile: Profile | string;
}

export function listed(name: string, json: string): ListedProfile {
  try {
    return { name, json, profile: readProfile(json) };
  } catch (error) {
    if (error instanceof ProfileError) return { name, json, profile: error.message };
    throw error;
  }
}

/** The stored profiles, and what the Machine page shows, which outlasts a change of page. */
export const useProfilesStore = defineStore('profiles', () => {
  const connection = useConnectionStore();
  const units = useUnitsStore();
  const stored = computed(() => connection.latest.profiles.map(({ name, json }) => listed(name, json)));
  const { latest } = connection;

  return {
    stored,
    names: computed(() => latest.profiles.map(({ name }) => name)),
    inUse: computed(() => latest.profile?.name),
    refusalToChange: computed(() => connection.refusal ?? (latest.status && refusalToChangeMachine(latest.status))),
    lengthUnit: computed((): LengthUnit => ({ unit: units.lengthUnit, perShown: units.toMillimetres(1) })),
    tab: ref<'Profiles' | 'Connection' | 'Log'>('Profiles'),
    /** While there is no draft. */
    view: ref<'stored' | 'presets' | 'import'>('stored'),
    chosenName: ref<string>(),
    pasted: ref(''),
    showsOnlyProblems: ref(false),
  };
});
