import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { writeProfile } from '../../core/machine/write-profile.ts';
import { useMessageStore } from '../app/message-store.ts';
import { formatCount } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';
import { draftOf, unusedName, withPart, withValue, writtenOf, type Draft } from './form/draft.ts';
import { remarksOn, type Remark } from './form/remarks.ts';
import { sectionsOf } from './form/sections.ts';
import { useProfilesStore } from './store.ts';

export const IMPORT_NOTES = 'Import notes';
const STORAGE_KEY = 'fairpath-profile-draft';

/** JSON has no NaN, which stands for a figure not typed yet. */
function draftBeforeReload(): Draft | undefined {
  const kept = sessionStorage.getItem(STORAGE_KEY);
  return kept === null ? undefined : (JSON.parse(kept, (_, value: unknown) => value ?? NaN) as Draft);
}

/** The profile being edited. It outlasts a change of page, and a reload. */
export const useDraftStore = defineStore('profile-draft', () => {
  const connection = useConnectionStore();
  const messages = useMessageStore();
  const profiles = useProfilesStore();
  const draft = shallowRef(draftBeforeReload());
  const shownSection = ref('Machine');
  /** A dormant field that has had a problem stays, so that it does not vanish under the hand that corrects it. */
  const wakened = ref(new Set<string | undefined>());

  const storedNow = computed(() => profiles.stored.find(({ name }) => name === draft.value?.original?.name));
  const isInUse = computed(() => storedNow.value !== undefined && storedNow.value.name === profiles.inUse);
  const isOvertaken = computed(
    () => storedNow.value !== undefined && storedNow.value.json !== draft.value?.original?.json,
  );
  const isUnchanged = computed(() => {
    const { written, original } = draft.value ?? {};
    return written && original && writeProfile(written) === writeProfile(writtenOf(original.json));
  });
  const sections = computed(() => (draft.value ? sectionsOf(draft.value.written) : []));
  const remarks = computed((): Remark[] => {
    if (!draft.value) return [];
    const found = remarksOn(draft.value.written, sections.value, profiles.lengthUnit);
    const name = draft.value.written.name.trim();
    if (name === storedNow.value?.name || !profiles.names.includes(name)) return found;
    return [{ kind: 'problem', path: 'name', section: 'Machine', text: 'Another profile has this name.' }, ...found];
  });
  const problems = computed(() => remarks.value.filter(({ kind }) => kind === 'problem'));
  const refusalToSave = computed(() => {
    if (problems.value.length > 0) return `Correct the ${formatCount(problems.value.length, 'problem')} first.`;
    if (isUnchanged.value) return 'Nothing has been changed.';
    return isInUse.value ? profiles.refusalToChange : connection.refusal;
  });

  watch(problems, (found) => found.forEach(({ path }) => wakened.value.add(path)), { immediate: true });
  watch(draft, (kept) =>
    kept ? sessionStorage.setItem(STORAGE_KEY, JSON.stringify(kept)) : sessionStorage.removeItem(STORAGE_KEY),
  );

  function begin(begun: Draft): void {
    draft.value = begun;
    wakened.value.clear();
    shownSection.value = begun.imported ? IMPORT_NOTES : 'Machine';
  }

  function edit(name: string, json: string): void {
    begin(draftOf(writtenOf(json), { original: { name, json } }));
  }

  function create(name: string, json: string, imported?: Draft['imported']): void {
    begin(draftOf({ ...writtenOf(json), name: unusedName(name, profiles.names) }, { imported }));
  }

  function set(path: string, value: unknown): void {
    draft.value &&= withValue(draft.value, path, value);
  }

  function setPart(path: string, isPresent: boolean, whenAdded: object): void {
    draft.value &&= withPart(draft.value, path, isPresent, whenAdded);
  }

  function close(): void {
    draft.value = undefined;
    profiles.view = 'stored';
  }

  async function save(): Promise<void> {
    if (!draft.value) return;
    const { written, imported } = draft.value;
    const name = written.name.trim();
    const wasInUse = isInUse.value;
    const json = writeProfile({ ...written, name });
    if (!(await connection.send({ type: 'saveProfile', json, replaces: storedNow.value?.name }))) return;
    close();
    profiles.chosenName = name;
    if (imported) profiles.pasted = '';
    messages.show('note', `Saved ${name}. ${wasInUse ? 'Home the machine again.' : 'Press Use to change to it.'}`);
  }

  const remarksAt = (path: string): Remark[] => remarks.value.filter((remark) => remark.path === path);

  return {
    draft,
    shownSection,
    wakened,
    isInUse,
    isOvertaken,
    isUnchanged,
    sections,
    remarks,
    problems,
    refusalToSave,
    remarksAt,
    edit,
    create,
    set,
    setPart,
    close,
    save,
  };
});
