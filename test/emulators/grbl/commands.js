// The lines that start with $.
import { readNumber, Refusal } from './words.js';

const HELP = '[HLP:$$ $# $G $I $N $x=val $Nx=line $J=line $SLP $C $X $H ~ ! ? ctrl-x]';

export function* runStartUpBlocks(board) {
  for (const block of board.settings.startUpBlocks.filter(Boolean)) {
    board.say(`>${block}:${yield* answerOf(board.interpreter.run(block))}`);
  }
}

export function* answerOf(steps) {
  try {
    yield* steps;
    return 'ok';
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

export function* runCommand(board, text) {
  const { supervisor, settings, reports, firmware } = board;
  const needState = (...states) => {
    if (!states.includes(supervisor.state)) throw new Refusal(8);
  };
  if (text === '$') return board.say(HELP);
  if (text === '$G') return board.say(reports.modes());
  if (text === '$X') return unlock(board);
  if (text === '$$') {
    needState('Idle', 'Alarm', 'Jog', 'Check', 'Door');
    return board.say(...settings.listing());
  }
  if (text.startsWith('$J')) {
    needState('Idle', 'Jog');
    if (text[2] !== '=') throw new Refusal(3);
    return yield* board.interpreter.jog(text.slice(3));
  }
  if (text === '$C') {
    needState('Idle', 'Check');
    const isOn = supervisor.state === 'Check';
    if (isOn) supervisor.reset();
    supervisor.state = 'Check';
    return board.say(isOn ? '[MSG:Disabled]' : '[MSG:Enabled]');
  }
  if (/^\$[$GCX]/.test(text)) throw new Refusal(3);
  needState('Idle', 'Alarm');
  if (text === '$#') return board.say(...reports.offsets());
  if (text === '$I') return board.say(...firmware.identity(firmware.build, settings.axes.length));
  if (text === '$SLP') return void supervisor.requests.add('sleep');
  if (text.startsWith('$H')) {
    if (!settings.bit(22)) throw new Refusal(5);
    if (board.isDoorOpen) throw new Refusal(13);
    // It is then left in a state that takes no command.
    supervisor.state = 'Home';
    if (text !== '$H') throw new Refusal(3);
    yield* board.motion.home();
    return yield* runStartUpBlocks(board);
  }
  if (text.startsWith('$N') && firmware.hasStartUpBlocks) {
    if (text === '$N') return board.say(...settings.startUpBlocks.map((block, index) => `$N${index}=${block}`));
    needState('Idle');
    const [, index, block] = /^\$N([01])=(.*)/.exec(text) ?? [];
    if (index === undefined) throw new Refusal(3);
    yield* board.interpreter.run(block);
    settings.startUpBlocks[index] = block;
    return void settings.writes++;
  }
  if (/^\$[#SIRN]/.test(text)) throw new Refusal(3);
  const [key, rest] = readNumber(text.slice(1));
  if (rest[0] !== '=') throw new Refusal(3);
  const [value, surplus] = readNumber(rest.slice(1));
  if (surplus !== '') throw new Refusal(3);
  settings.write(key, value);
  if (key === 13) reports.offsetDueIn = 0;
}

function unlock(board) {
  if (board.supervisor.state !== 'Alarm') return;
  if (board.isDoorOpen) throw new Refusal(13);
  if (board.settings.isLockedUntilHomed && !board.isHomed) throw new Refusal(46);
  board.supervisor.state = 'Idle';
  board.say('[MSG:Caution: Unlocked]');
}
