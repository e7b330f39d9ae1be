import type { Profile } from '../profile.ts';

/** Where a connection's `motors` are not those of the joints. */
export function* problemsOfMotorList(
  { joints }: Profile,
  motors: readonly { readonly secondMotor?: object }[],
  wiring: string,
): Generator<string> {
  if (motors.length !== joints.length) {
    yield `connection.motors: must list one motor for each of the ${joints.length} joints, not ${motors.length}`;
    return;
  }
  for (const [index, { name, secondMotor }] of joints.entries()) {
    const field = `connection.motors[${index}].secondMotor`;
    const isWired = motors[index].secondMotor !== undefined;
    if (secondMotor && !isWired) yield `${field}: is missing; give the ${wiring} of ${secondMotor.name}`;
    if (!secondMotor && isWired)
      yield `${field}: ${name} has one motor; add joints[${index}].secondMotor, or remove this`;
  }
}
