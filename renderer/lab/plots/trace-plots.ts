// The plots of a comparison, in the screen's units.
import { ROTARY } from '../../../core/geometry/pose.ts';
import type { Profile } from '../../../core/machine/profile.ts';
import type { MethodName } from '../../../core/methods/choice.ts';
import type { Traces } from '../../../core/methods/compare/traces.ts';
import { SECONDS_PER_MINUTE } from '../../common/format.ts';
import { titleOf } from '../method-words.ts';
import { LIMIT_PEN, type Pen } from './pens.ts';
import type { Plot, Series } from './series.ts';

export interface Overlay {
  readonly method: MethodName;
  readonly traces: Traces;
  readonly pen: Pen;
  /** Of each row along the horizontal axis, as shown. */
  readonly places: Float32Array;
}

export interface Length {
  readonly unit: string;
  readonly perMillimetre: number;
}

function seriesOf(overlays: readonly Overlay[], valuesOf: (traces: Traces) => Float32Array): Series[] {
  return overlays.map(({ method, traces, pen, places }) => ({
    label: titleOf(method),
    pen,
    places,
    values: valuesOf(traces),
  }));
}

/** The limit curve is the last overlay's. */
export function feedPlots(overlays: readonly Overlay[], profile: Profile, length: Length, fine: Length): Plot[] {
  const limit = seriesOf(overlays.slice(-1), ({ feedLimit }) => feedLimit).map((series) => ({
    ...series,
    label: `${series.label}'s limit`,
    pen: LIMIT_PEN,
  }));
  return [
    {
      title: 'Feed',
      unit: `${length.unit}/min`,
      factor: SECONDS_PER_MINUTE * length.perMillimetre,
      series: [...seriesOf(overlays, ({ feed }) => feed), ...limit],
      isSigned: false,
    },
    {
      title: 'Path error',
      unit: fine.unit,
      factor: fine.perMillimetre,
      series: seriesOf(overlays, ({ pathError }) => pathError),
      limit: { label: "Profile's tolerance", value: profile.pathTolerance },
      isSigned: false,
    },
    {
      title: 'Feed fluctuation',
      unit: '%',
      factor: 100,
      series: seriesOf(overlays, ({ feedError }) => feedError),
      isSigned: true,
    },
  ];
}

export function jointPlots(overlays: readonly Overlay[], profile: Profile, joint: number, length: Length): Plot[] {
  const { name, maxVelocity, maxAcceleration, maxJerk } = profile.joints[joint];
  const { unit, perMillimetre } = joint === ROTARY ? { unit: '°', perMillimetre: 1 } : length;
  const rates = [
    ['velocity', 'min', SECONDS_PER_MINUTE, maxVelocity],
    ['acceleration', 's²', 1, maxAcceleration],
    ['jerk', 's³', 1, maxJerk],
  ] as const;
  return rates.map(([rate, time, perTime, value]) => ({
    title: `${name} ${rate}`,
    unit: `${unit}/${time}`,
    factor: perTime * perMillimetre,
    series: seriesOf(overlays, ({ joints }) => joints[joint][rate]),
    limit: { label: 'Limit', value },
    isSigned: true,
  }));
}
