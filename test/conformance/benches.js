// What the suite needs of a drive and its machine:
//   { profile, drive, advance(), iron(), pull(options), plugIn(), work(method, ...values), end() }
// Each has a virtual clock, which only `advance` moves, so no stall of the computer can change a result.
import { setTimeout as sleep, setImmediate as yieldToInput } from 'node:timers/promises';
import { VirtualClock } from '../../core/control/clock.ts';
import { Port } from '../../core/drives/serial/port.ts';
import { Simulator } from '../../core/drives/simulator/simulator.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { startPortProcess } from '../../core/service/locations.ts';
import { driveOnLine } from '../../core/service/motion/drives.ts';
import { ethercatMachine } from '../emulators/ethercat/index.js';
import { PtyBoard } from '../emulators/pty-board.ts';
import { emulatedMachine, ironState } from '../emulators/pty-machines.js';
import { IRON } from './machines.ts';

/** As in the motion thread. */
const TICK_SECONDS = 0.002;
/** Each tick costs a round trip through three processes. */
const PTY_TICK_SECONDS = 0.008;

export function simulatorBench(written) {
  const profile = readProfile(JSON.stringify(written));
  const clock = new VirtualClock(TICK_SECONDS);
  const drive = new Simulator(profile, clock, IRON);
  return {
    profile,
    drive,
    clock,
    advance: () => clock.advance(),
    iron() {
      const { spindle, coolant } = drive.read().outputs;
      const outputs = { spindleOn: spindle.rpm > 0, spindleDuty: spindle.rpm / profile.spindle.maxRpm, ...coolant };
      return ironState({ truePosition: drive.truePosition, outputs });
    },
    pull: () => drive.cut('The link was cut'),
    plugIn() {},
    work: (method, ...values) => drive[method](...values),
    end() {},
  };
}

export function emulatorBench(written, options) {
  const profile = readProfile(JSON.stringify(written));
  const clock = new VirtualClock(TICK_SECONDS);
  const { iron, cable } = emulatedMachine(profile, clock, { iron: IRON, ...options });
  return {
    profile,
    drive: driveOnLine(profile, clock, cable.open),
    clock,
    advance: () => clock.advance(),
    iron() {
      cable.catchUp();
      return ironState(iron);
    },
    pull: (options) => cable.pull(options),
    plugIn: () => cable.plugIn(),
    work: (method, ...values) => iron[method](...values),
    end() {},
  };
}

/** The real bridge, in lock-step with the emulated bus. Its port is the cable, and its board the bridge. */
export function busBench(written) {
  const profile = readProfile(JSON.stringify(written));
  const clock = new VirtualClock(TICK_SECONDS);
  const { iron, bus, rig } = ethercatMachine(profile, clock, undefined, { iron: IRON });
  return {
    profile,
    drive: driveOnLine(profile, clock, rig.open),
    clock,
    advance: () => clock.advance(),
    iron: () => ironState(iron),
    pull: ({ silently }) => (silently ? rig.mute() : bus.unplug(0)),
    plugIn: () => bus.plugIn(),
    work: (method, ...values) => iron[method](...values),
    end: () => rig.end(),
  };
}

/** In lock-step: time goes on only once every byte that either end has written has come out of the pty at the other. */
export async function ptyBench(written, options) {
  const board = await PtyBoard.start(written, false, { iron: IRON, ...options });
  const profile = readProfile(board.profileJson);
  const clock = new VirtualClock(PTY_TICK_SECONDS);
  const port = new Port(profile.connection, clock, { start: startPortProcess });
  const counts = { written: 0, received: 0 };
  let line, known;

  function openLine() {
    const real = port.open();
    const arrivals = [];
    line = {
      get state() {
        return real.state;
      },
      write(bytes) {
        if (real.state.name === 'open') counts.written += bytes.length;
        real.write(bytes);
      },
      take: () => arrivals.splice(0),
      close: () => real.close(),
      gather() {
        for (const arrival of real.take()) {
          counts.received += arrival.bytes.length;
          arrivals.push(arrival);
        }
      },
    };
    return line;
  }

  async function tellOfOpening() {
    while (line?.state.name === 'opening') await sleep(1);
    const open = line?.state.name === 'open' ? line : undefined;
    if (open === known) return;
    await board.step(clock.now(), counts.written);
    await board.setOpen(open !== undefined);
    known = open;
  }

  return {
    profile,
    drive: driveOnLine(profile, clock, openLine),
    clock,
    async advance() {
      await tellOfOpening();
      clock.advance();
      const sent = await board.step(clock.now(), counts.written);
      for (let turns = 0; line?.gather(), counts.received < sent; turns++) {
        if (line.state.name !== 'open') throw new Error(`The pty failed: ${line.state.reason}`);
        await (turns < 20 ? yieldToInput() : sleep(1));
      }
    },
    iron: () => board.iron(),
    async pull(options) {
      await board.step(clock.now(), counts.written);
      await board.pull(options);
      while (!options?.silently && line.state.name === 'open') await sleep(1);
    },
    plugIn: () => board.plugIn(),
    work: (method, ...values) => board.work(method, ...values),
    async end() {
      await port.close();
      await board.end();
    },
  };
}
