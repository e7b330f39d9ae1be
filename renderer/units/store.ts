import { defineStore } from 'pinia';
import { computed } from 'vue';
import { ROTARY, type PoseAxis } from '../../core/geometry/pose.ts';
import { formatPosition, SECONDS_PER_MINUTE } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';

const UNITS = {
  mm: { length: 'mm', feed: 'mm/min', millimetres: 1, lengthDecimals: 3, feedDecimals: 0 },
  inch: { length: 'in', feed: 'in/min', millimetres: 25.4, lengthDecimals: 4, feedDecimals: 1 },
} as const;

function fixed(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

/** The units in which the screen shows and takes figures. Everything that it sends is in mm and seconds. */
export const useUnitsStore = defineStore('units', () => {
  const connection = useConnectionStore();
  const name = computed(() => connection.latest.preferences.units ?? connection.latest.profile?.units ?? 'mm');
  const unit = computed(() => UNITS[name.value]);

  const fromMillimetres = (millimetres: number): number => millimetres / unit.value.millimetres;
  const toMillimetres = (shown: number): number => shown * unit.value.millimetres;
  const fromSpeed = (millimetresPerSecond: number): number =>
    fromMillimetres(millimetresPerSecond * SECONDS_PER_MINUTE);
  const toSpeed = (shownPerMinute: number): number => toMillimetres(shownPerMinute) / SECONDS_PER_MINUTE;
  const formatLength = (millimetres: number): string => fixed(fromMillimetres(millimetres), unit.value.lengthDecimals);

  return {
    name,
    lengthUnit: computed(() => unit.value.length),
    feedUnit: computed(() => unit.value.feed),
    fromMillimetres,
    toMillimetres,
    fromSpeed,
    toSpeed,
    /** All three without the unit. */
    formatLength,
    formatAxis: (axis: PoseAxis, value: number): string => (axis === ROTARY ? formatPosition : formatLength)(value),
    formatFeed: (millimetresPerSecond: number): string =>
      fixed(fromSpeed(millimetresPerSecond), unit.value.feedDecimals),
    choose: (units: 'mm' | 'inch'): void => void connection.send({ type: 'setPreferences', preferences: { units } }),
  };
});
