// What a program asks of an input or an output that the profile's connection does not give.
import { FindingList } from '../../gcode/findings.ts';
import type { Finding, Program } from '../../gcode/program.ts';
import { traitsAt } from '../../gcode/traits.ts';
import type { EthercatConnection } from '../../machine/connection/ethercat.ts';
import type { KlipperConnection } from '../../machine/connection/klipper.ts';

export function checkWiring({ events, moves }: Program, connection: KlipperConnection | EthercatConnection): Finding[] {
  const [board, pin] = connection.type === 'klipper' ? ['board', 'pin'] : ['bus', 'bit'];
  const speed = connection.type === 'klipper' ? connection.spindle?.pwm : connection.spindle?.speed;
  const { probe, spindle, mist, flood, digitalOutputs = [] } = connection;
  const findings = new FindingList();
  const checkOutputs = (line: number, outputs: number): void => {
    if (outputs < 2 ** digitalOutputs.length) return;
    findings.once(
      'fault',
      line,
      `output P${31 - Math.clz32(outputs)} has no ${pin}; add it to connection.digitalOutputs`,
    );
  };
  for (const event of events) {
    const { line } = event;
    if (event.kind === 'outputs') checkOutputs(line, event.outputs);
    if (event.kind === 'probe' && probe === undefined) {
      findings.once('fault', line, `the ${board} has no probe input; give its ${pin} as connection.probe`);
    }
    if (event.kind === 'spindle' && event.spindle.direction !== 'off') {
      if ((spindle?.enable ?? speed) === undefined) {
        findings.once('warning', line, `the ${board} does not switch the spindle; start and stop it by hand`);
      } else if (event.spindle.direction === 'anticlockwise' && spindle?.direction === undefined) {
        findings.once(
          'fault',
          line,
          `the ${board} cannot reverse the spindle; give connection.spindle.direction, or use M3`,
        );
      }
    }
    if (event.kind === 'coolant' && ((event.coolant.mist && !mist) || (event.coolant.flood && !flood))) {
      findings.once('warning', line, `the ${board} has no ${pin} for this coolant; switch it by hand`);
    }
  }
  for (const move of moves.traitRuns.firstMoves) {
    if (move < moves.length) checkOutputs(moves.lines[move], traitsAt(moves.traitRuns, move).outputs);
  }
  return findings.inLineOrder();
}
