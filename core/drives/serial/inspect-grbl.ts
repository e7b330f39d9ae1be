// The board is sent nothing but `?`, `$I` and `$$`: no reset and no unlock, since it may be in the middle of something.
import type { Clock } from '../../control/clock.ts';
import { POSE_AXIS_NAMES } from '../../geometry/pose.ts';
import { GrblFigures } from '../../machine/connection/grbl-figures.ts';
import type { ConnectionTest, TestOrder } from '../../service/protocol/ports.ts';
import { Channel } from '../grbl/channel.ts';
import type { Report } from '../grbl/replies.ts';
import { describeOutdated, describeStranger } from '../grbl/stranger.ts';
import { BoardFault } from '../grbl/wording.ts';
import type { Inspection } from './inspection.ts';
import type { OpenLine } from './line.ts';

/** Opening the port resets an Arduino, whose boot loader then takes up to two seconds. */
const ANSWER_SECONDS = 4;
/** FluidNC joins a network first, and tells of its progress. */
const TALKING_BOOT_SECONDS = 25;
const LISTING_STATES = ['Idle', 'Alarm', 'Check'];

function switchesIn({ position, pins }: Report): ConnectionTest['switches'] {
  const axes = POSE_AXIS_NAMES.slice(0, position.length).map((axis) => [`${axis} switch`, axis]);
  const inputs = [...axes, ['Probe', 'P'], ['Door', 'D'], ['Reset or emergency stop', 'RE']];
  return inputs.map(([name, letters]) => ({ name, isActive: [...letters].some((letter) => pins.includes(letter)) }));
}

export function* inspectGrbl({ baud }: TestOrder, clock: Clock, openLine: OpenLine): Inspection {
  const channel = new Channel(openLine(), clock);
  const texts: string[] = [];
  const heard: { report?: Report } = {};

  function* until(isDone: () => boolean): Generator<undefined, void, undefined> {
    for (const start = clock.now(); ; yield) {
      channel.receive((reply) => {
        if (reply.kind === 'outdated') throw new BoardFault(describeOutdated(reply.text));
        if (reply.kind === 'report') heard.report = reply;
        if (reply.kind === 'text') texts.push(reply.text);
      });
      if (channel.line.state.name === 'closed') throw new BoardFault(channel.line.state.reason);
      const isBooting = texts.some((text) => text.startsWith('[MSG:INFO'));
      if (isDone() || clock.now() - start > (isBooting ? TALKING_BOOT_SECONDS : ANSWER_SECONDS)) return;
      channel.transmit();
    }
  }

  try {
    while (channel.line.state.name === 'opening') yield;
    yield* until(() => heard.report !== undefined);
    if (!heard.report) return describeStranger(baud, channel.illegibleBytes, texts.at(0));
    if (!LISTING_STATES.includes(heard.report.state)) {
      const remark = `The board's state is ${heard.report.state}, in which it lists no settings. Reset it, and test again.`;
      return { firmware: 'A GRBL board', switches: switchesIn(heard.report), remarks: [remark] };
    }
    texts.length = 0;
    for (const question of ['$I', '$$']) {
      const ticket = channel.send(question);
      yield* until(() => ticket.answer !== undefined);
      if (ticket.answer === undefined) return `The board does not answer ${question}. Switch it off and on`;
    }
    const listing = texts.join('\n');
    return { firmware: new GrblFigures(listing).firmware, switches: switchesIn(heard.report), remarks: [], listing };
  } catch (error) {
    if (error instanceof BoardFault) return error.message;
    throw error;
  } finally {
    channel.line.close();
  }
}
