import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { ROTARY } from '../../core/geometry/pose.ts';
import { useMessageStore } from '../app/message-store.ts';
import { usePageStore } from '../app/page-store.ts';
import { SECONDS_PER_MINUTE } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { feedsUpTo, JOG_CHOICES, USUAL_FEED } from './jog-choices.ts';
import { JogInput, type JogDirection, type JogSettings } from './jog-input.ts';

export const useJogStore = defineStore('jog', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const messages = useMessageStore();
  const page = usePageStore();
  const units = useUnitsStore();

  /** Whether the jog panel is shown. */
  const isOffered = ref(false);
  /** Counts the times that every held jog was ended, after which each needs a new press. */
  const interruptions = ref(0);

  const choices = computed(() => JOG_CHOICES[units.name]);
  const steps = computed(() => choices.value.steps);
  /** In the units shown, like `steps` and `feeds`. */
  const step = ref<JogSettings['step']>(steps.value[choices.value.usualStep]);
  const topSpeed = computed(() => {
    const speeds = machine.profile?.joints.slice(0, ROTARY).map((joint) => joint.maxVelocity) ?? [Infinity];
    return Math.max(...speeds);
  });
  const feeds = computed(() => feedsUpTo(choices.value.feeds, units.fromSpeed(topSpeed.value)));
  const feedIndex = ref(USUAL_FEED);
  const feed = computed(() => feeds.value[Math.min(feedIndex.value, feeds.value.length - 1)]);
  const refusal = computed(() => machine.refusal(step.value === 'held' ? 'jogStart' : 'jogStep'));

  const linear = computed((): JogSettings => ({
    step: step.value === 'held' ? 'held' : units.toMillimetres(step.value),
    speed: units.toSpeed(feed.value),
  }));
  /** In degrees: the metric figure of the chosen button, or a typed step as it stands. */
  const rotary = computed((): JogSettings => {
    const metricFeeds = feedsUpTo(JOG_CHOICES.mm.feeds, topSpeed.value * SECONDS_PER_MINUTE);
    return {
      step: JOG_CHOICES.mm.steps[steps.value.findIndex((offered) => offered === step.value)] ?? step.value,
      speed: metricFeeds[Math.min(feedIndex.value, metricFeeds.length - 1)] / SECONDS_PER_MINUTE,
    };
  });

  const input = new JogInput((command) => {
    // Renewing or ending a jog that is already over is normal, and the lease covers a command that is lost.
    if (command.type === 'jogRenew' || command.type === 'jogEnd') void connection.request(command);
    else void connection.send(command);
  });

  function releaseAll(): void {
    input.releaseAll();
    interruptions.value++;
  }

  function endEveryJog(): void {
    input.endEveryJog();
    interruptions.value++;
  }

  // The same figure in other units would be another distance.
  watch(choices, ({ steps, usualStep }) => step.value === 'held' || (step.value = steps[usualStep]), { flush: 'sync' });
  watch([step, feedIndex, () => units.name, () => page.current], () => connection.live && endEveryJog(), {
    flush: 'sync',
  });
  watch(refusal, (reason) => reason !== undefined && releaseAll());
  // A stick that is leant on as command arrives must not start a jog.
  watch(() => connection.isWatching, releaseAll, { flush: 'sync' });

  /** Undefined, with a message, if the axis cannot be jogged now. */
  function settingsFor({ axis }: JogDirection): JogSettings | undefined {
    if (!machine.axes.includes(axis)) return undefined;
    if (refusal.value !== undefined) return void messages.show('refusal', refusal.value);
    messages.clear();
    return axis === ROTARY ? rotary.value : linear.value;
  }

  function press(source: string, direction: JogDirection): void {
    const settings = settingsFor(direction);
    if (settings) input.press(source, direction, settings);
  }

  function steer(source: string, direction: JogDirection, share: number): void {
    const settings = settingsFor(direction);
    if (settings && !input.steer(source, direction, share * settings.speed)) releaseAll();
  }

  return {
    isOffered,
    interruptions,
    step,
    steps,
    feedIndex,
    feed,
    feeds,
    rotary,
    refusal,
    press,
    steer,
    release: (source: string): void => input.release(source),
    releaseAll,
    endEveryJog,
  };
});
