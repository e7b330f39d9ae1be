/** A profile with so little travel that it homes in a moment. It parks at X0 Y0 Z4. */
export function quickMill(name = 'quick-mill'): string {
  const joints = ['X', 'Y', 'Z'].map((joint) => ({
    name: joint,
    maxVelocity: 100,
    maxAcceleration: 2000,
    maxJerk: 100_000,
    min: -10,
    max: 10,
    homing: {
      order: 1,
      towards: 'max',
      switchPosition: 10,
      parkPosition: joint === 'Z' ? 4 : 0,
      seekSpeed: 30,
      latchSpeed: 5,
    },
  }));
  return JSON.stringify({ name, kinematics: { type: 'cartesian' }, period: 0.001, pathTolerance: 0.01, joints });
}
