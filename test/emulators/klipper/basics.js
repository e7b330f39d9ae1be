// The commands that every board has.
import { Shutdown } from './codec.js';

export const WORKS_IN_SHUTDOWN = new Set(
  'identify get_uptime get_clock get_config emergency_stop clear_shutdown reset'.split(' '),
);

function movesThatFit({ model: { memory }, objects = [] }) {
  const sizeOf = (object) =>
    object ? memory[object.constructor.name] + memory.button * (object.pins?.length ?? 0) : 0;
  return Math.floor(objects.reduce((free, object) => free - memory.oid - sizeOf(object), memory.free) / memory.move);
}

export const basicCommands = {
  'identify offset=%u count=%c': (board, { offset, count }) =>
    board.respond('identify_response', offset, [...board.dictionary.compressed.subarray(offset, offset + count)]),
  get_uptime: (board) => board.respond('uptime', Math.floor(board.ticks / 2 ** 32), board.ticks),
  get_clock: (board) => board.respond('clock', board.ticks),
  get_config: (board) => {
    const { crc, shutdownReason, moveCount } = board;
    board.respond('config', +(crc !== undefined), crc ?? 0, +(shutdownReason !== undefined), moveCount);
  },
  'allocate_oids count=%c': (board, { count }) => {
    if (board.objects) throw new Shutdown('oids already allocated');
    board.objects = Array.from({ length: count });
  },
  'finalize_config crc=%u': (board, { crc }) => {
    if (board.crc !== undefined) throw new Shutdown('Already finalized');
    board.crc = crc;
    board.moveCount = board.model.moveCount ?? movesThatFit(board);
  },
  emergency_stop: () => {
    throw new Shutdown('Command request');
  },
  clear_shutdown: (board) => {
    if (board.shutdownReason === undefined) throw new Shutdown('Shutdown cleared when not shutdown');
    board.shutdownReason = undefined;
  },
  reset: (board) => board.reset(board.hostTime),
};
