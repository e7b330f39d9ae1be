import type { Pose } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { Accessories } from './accessories.ts';
import type { Board } from './board.ts';
import { Overrides } from './overrides.ts';

/** What homing, jogging and a job work with, for as long as one connection lasts. */
export class Parts {
  readonly profile: Profile;
  readonly board: Board;
  readonly overrides: Overrides;
  readonly accessories: Accessories;
  /** Of the last probing move. */
  contact: Pose | undefined;

  constructor(profile: Profile, board: Board) {
    this.profile = profile;
    this.board = board;
    this.overrides = new Overrides(board);
    this.accessories = new Accessories(board, this.overrides, profile);
  }

  /** Whether new motion may be sent. Until then, call it on every tick: it takes back what a held job has left there. */
  claim(): boolean {
    const { board } = this;
    board.mover?.giveWay();
    return (
      !board.mover && board.isReady && (board.isLocked || (this.overrides.areSettled && this.accessories.areSettled))
    );
  }
}
