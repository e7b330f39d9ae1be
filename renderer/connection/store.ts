import { defineStore } from 'pinia';
import { computed, ref, shallowReactive } from 'vue';
import type { MachineStatus } from '../../core/control/status.ts';
import type { Profile } from '../../core/machine/profile.ts';
import { isForAnyWindow, mayWatcherSend, ONLY_WATCHING } from '../../core/service/protocol/authority.ts';
import {
  PROTOCOL_VERSION,
  SOCKET_PATH,
  type Analysis,
  type Authority,
  type Command,
  type LogEntry,
  type Macro,
  type OpenDrawing,
  type PagedProgram,
  type PathPreview,
  type Preferences,
  type ProgramRecord,
  type RunRecord,
  type StoreDamage,
  type StoredProfile,
  type TimingPreview,
} from '../../core/service/protocol/messages.ts';
import { refusalIn, type Answers, type Query } from '../../core/service/protocol/queries.ts';
import { useMessageStore } from '../app/message-store.ts';
import { Link, NOT_CONNECTED, type LinkOwner } from './link.ts';
import { windowId } from './window-id.ts';

export type ConnectionState = 'connecting' | 'live' | 'lost' | 'outdated';

/** The latest that the service has said on each subject. */
interface ServiceState {
  authority?: Authority;
  profile?: Profile;
  examples: readonly string[];
  status?: MachineStatus;
  program?: PagedProgram;
  drawing?: OpenDrawing;
  analysis?: Analysis;
  path?: PathPreview;
  timing?: TimingPreview;
  hasFileChanged: boolean;
  awakeFailure?: string;
  runs: readonly RunRecord[];
  runCount: number;
  interruptedRunId?: number;
  damage?: StoreDamage;
  programs: readonly ProgramRecord[];
  preferences: Preferences;
  macros: readonly Macro[];
  mdiHistory: readonly string[];
  profiles: readonly StoredProfile[];
  log: readonly LogEntry[];
}

/** These only ever end motion, so they are tried even on a socket that has fallen silent. */
const ALWAYS_SENT: ReadonlySet<Command['type']> = new Set(['feedHold', 'stop', 'jogEnd', 'stopSpindle']);
const isAlwaysSent = (command: Command): boolean =>
  command.type === 'simulateEmergencyStop' ? command.pressed : ALWAYS_SENT.has(command.type);

function openSocket(): WebSocket {
  const token = new URLSearchParams(location.hash.slice(1)).get('token') ?? '';
  const query = new URLSearchParams({ token, bulk: 'pieces', window: windowId() });
  return new WebSocket(`ws://${location.host}${SOCKET_PATH}?${query}`);
}

export const useConnectionStore = defineStore('connection', () => {
  const messages = useMessageStore();
  const state = ref<ConnectionState>('connecting');
  const live = computed(() => state.value === 'live');
  const latest = shallowReactive<ServiceState>({
    examples: [],
    hasFileChanged: false,
    runs: [],
    runCount: 0,
    programs: [],
    preferences: {},
    macros: [],
    mdiHistory: [],
    profiles: [],
    log: [],
  });

  const isWatching = computed(() => live.value && latest.authority !== 'commanding');
  /** Why nothing can be asked of the service. */
  const offline = computed(() => (live.value ? undefined : NOT_CONNECTED));
  /** Why this window can change nothing. */
  const refusal = computed(() => (isWatching.value ? ONLY_WATCHING : offline.value));

  function refusalOf(type: Command['type']): string | undefined {
    return isForAnyWindow(type) ? offline.value : refusal.value;
  }

  /** Another machine takes effect with its first status, so that nothing reads one's status by the other's profile. */
  let nextProfile: Profile | undefined;

  const receive: LinkOwner['receive'] = (message) => {
    if (message.type === 'hello' && message.version !== PROTOCOL_VERSION) state.value = 'outdated';
    if (state.value === 'outdated') return;
    switch (message.type) {
      case 'hello':
        nextProfile = message.profile;
        latest.profile ??= nextProfile;
        latest.analysis = latest.path = latest.timing = undefined;
        latest.examples = message.examples;
        break;
      case 'authority':
        latest.authority = message.authority;
        break;
      case 'status':
        latest.profile = nextProfile;
        latest.status = message.status;
        state.value = 'live';
        break;
      case 'program':
      case 'programText':
        latest.program = message.type === 'programText' ? message.programText : undefined;
        latest.analysis = latest.path = latest.timing = undefined;
        break;
      case 'drawing':
        latest.drawing = message.drawing ?? undefined;
        break;
      case 'analysis':
        latest.analysis = message.analysis;
        break;
      case 'path':
        latest.path = message.path;
        break;
      case 'timing':
        latest.timing = message.timing;
        break;
      case 'programFile':
        latest.hasFileChanged = message.hasChanged;
        break;
      case 'awake':
        latest.awakeFailure = message.failure ?? undefined;
        break;
      case 'jobs':
        latest.runCount = message.runCount;
        latest.runs = message.runs;
        latest.programs = message.programs;
        latest.interruptedRunId = message.interruptedRunId;
        break;
      case 'damage':
        latest.damage = message.damage ?? undefined;
        break;
      case 'operator':
        latest.preferences = message.preferences;
        latest.macros = message.macros;
        latest.mdiHistory = message.mdiHistory;
        break;
      case 'profiles':
        latest.profiles = message.profiles;
        break;
      case 'log':
        latest.log = message.entries;
        break;
      case 'problem':
        messages.reportProblem(message.message);
        break;
    }
  };

  function lost(): void {
    if (state.value !== 'outdated') state.value = 'lost';
  }

  const link = new Link({ openSocket, receive, lost });

  /** Resolves to the reason for a refusal, for callers that deal with it themselves. */
  async function request(command: Command): Promise<string | undefined> {
    // Not left to the service: command may pass to this window while the press is on its way.
    if (isWatching.value && !mayWatcherSend(command)) return ONLY_WATCHING;
    return live.value || isAlwaysSent(command) ? refusalIn(await link.request(command)) : NOT_CONNECTED;
  }

  async function sendFilePiece(offset: number, bytes: Uint8Array): Promise<string | undefined> {
    return refusalIn(await link.sendFilePiece(offset, bytes));
  }

  /** Resolves to the answer, or to the reason for a refusal. Only for a query whose answer is no text. */
  async function enquire<Asked extends Query>(query: Asked): Promise<Answers[Asked['type']] | string> {
    const response = live.value ? await link.request(query) : NOT_CONNECTED;
    return typeof response === 'string' ? response : (response?.answer as Answers[Asked['type']]);
  }

  /** Shows a refusal to the operator, and then resolves to undefined. */
  async function ask<Asked extends Query>(query: Asked): Promise<Answers[Asked['type']] | undefined> {
    const response = live.value ? await link.request(query) : NOT_CONNECTED;
    if (typeof response !== 'string') return response?.answer as Answers[Asked['type']];
    messages.show('refusal', response);
    return undefined;
  }

  /** Shows a refusal to the operator, and resolves to whether the command was accepted. */
  async function send(command: Command): Promise<boolean> {
    const error = await request(command);
    if (error !== undefined) messages.show('refusal', error);
    return error === undefined;
  }

  return { state, live, isWatching, offline, refusal, refusalOf, latest, request, enquire, ask, send, sendFilePiece };
});
