// Up to the feed, along at it, and down, whatever the bends: for the papers whose subject is not the feed.
import { segmentPhases, stepsOf, tangentialLimits } from '../s-curves.ts';
import type { Scheduler } from '../stages.ts';

export const trapezoid: Scheduler = {
  claims: ['feed', 'tangentialAcceleration'],
  schedule: ({ length }, setting) =>
    stepsOf(segmentPhases(0, length, 0, 0, { ...tangentialLimits(setting), jerk: Infinity }), length, setting.period),
};

export const sCurve: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'tangentialJerk'],
  schedule: ({ length }, setting) =>
    stepsOf(segmentPhases(0, length, 0, 0, tangentialLimits(setting)), length, setting.period),
};
