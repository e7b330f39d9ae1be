// The joints whose drives are running their own homing mode, from the order until the bridge's answer.
import type { OwnHome } from '../../control/drive.ts';
import type { PoseAxis } from '../../geometry/pose.ts';
import type { Order } from './protocol.ts';

export class OwnHoming {
  /** Where each joint's drive has last found its zero. */
  readonly homes: (OwnHome | undefined)[] = [];
  private readonly waiting = new Set<PoseAxis>();
  private readonly running = new Set<number>();
  /** From the first order until the report that follows the last answer, which has every joint's place of rest. */
  hasTheJoints = false;

  get isUnderWay(): boolean {
    return this.waiting.size > 0 || this.hasTheJoints;
  }

  begin(joint: PoseAxis): void {
    this.homes[joint] = undefined;
    this.waiting.add(joint);
  }

  /** Call only at rest, with no motion to come. */
  takeOrders(): Order[] {
    const joints = [...this.waiting];
    this.waiting.clear();
    for (const joint of joints) this.running.add(joint);
    this.hasTheJoints ||= joints.length > 0;
    return joints.map((joint) => ({ home: { joint } }));
  }

  end(): Order[] {
    this.waiting.clear();
    return this.running.size > 0 ? ['endHoming'] : [];
  }

  hearAnswer(joint: number, home: OwnHome | undefined): void {
    if (this.running.delete(joint)) this.homes[joint] = home;
  }

  hearReport(): void {
    this.hasTheJoints = this.running.size > 0;
  }

  cut(): void {
    this.waiting.clear();
    this.running.clear();
    this.hasTheJoints = false;
  }
}
