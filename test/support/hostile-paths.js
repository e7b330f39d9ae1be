// Seeded programs that are hard on a planner, each with a machine to run it on.

export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export function hostileCase(seed) {
  const random = seededRandom(seed);
  const between = (low, high) => low * (high / low) ** random();
  const pick = (choices) => choices[Math.floor(random() * choices.length)];

  const tolerance = between(0.001, 0.5);
  const limits = { velocity: between(30, 300), acceleration: between(200, 5000), jerk: between(3000, 300_000) };
  const slowJoint = pick([-1, -1, -1, 0, 1, 2]);
  const joints = ['X', 'Y', 'Z'].map((name, index) => {
    const share = index === slowJoint ? 1 / 20 : 1;
    return {
      name,
      maxVelocity: share * limits.velocity,
      maxAcceleration: share * limits.acceleration,
      maxJerk: share * limits.jerk,
      min: -2000,
      max: 2000,
    };
  });
  const period = pick([0.00025, 0.001, 0.001, 0.004]);
  const machine = { name: 'hostile', kinematics: { type: 'cartesian' }, period, pathTolerance: tolerance, joints };

  const isFlat = random() < 0.5;
  const feedOnEveryBlock = random() < 0.25;
  const lines = ['G21 G90 G17', `F${between(200, 12_000).toFixed(1)}`];
  let at = [0, 0, 0];
  const words = (point) => point.map((value, axis) => 'XYZ'[axis] + value.toFixed(6)).join(' ');
  const feed = () => (feedOnEveryBlock ? ` F${between(200, 12_000).toFixed(1)}` : '');
  const direction = () => {
    const vector = [random() - 0.5, random() - 0.5, isFlat ? 0 : random() - 0.5];
    return vector.map((value) => value / Math.hypot(...vector));
  };
  const ahead = (heading, length) => at.map((value, axis) => Number((value + length * heading[axis]).toFixed(6)));
  const go = (heading, length, code = 'G1') => {
    at = ahead(heading, length);
    lines.push(`${code} ${words(at)}${feed()}`);
  };
  const times = (most, work) => {
    for (let count = Math.ceil(random() * most); count > 0; count--) work();
  };

  const features = [
    () => go(direction(), between(0.05, 20)),
    () => go(direction(), between(0.05, 20), 'G0'),
    () => times(3, () => go(direction(), pick([0, 0.001, 0.000001]))),
    () => times(8, () => go(direction(), tolerance * between(0.3, 10))),
    function spur() {
      const [heading, length] = [direction(), tolerance * between(0.5, 10)];
      go(heading, length);
      go(heading, -length);
    },
    function reversals() {
      const heading = direction();
      let sign = 1;
      times(8, () => go(heading, (sign = -sign) * tolerance * between(0.5, 20)));
    },
    function facets() {
      const [step, bend] = [between(0.01, 1), between(0.003, 0.5)];
      let angle = 7 * random();
      times(25, () => go([Math.cos((angle += bend)), Math.sin(angle), 0], step));
    },
    function arc() {
      const [radius, from, to] = [between(0.002, 10), 7 * random(), 7 * random()];
      const centre = `I${(-radius * Math.cos(from)).toFixed(6)} J${(-radius * Math.sin(from)).toFixed(6)}`;
      at = ahead([Math.cos(to) - Math.cos(from), Math.sin(to) - Math.sin(from), isFlat ? 0 : random()], radius);
      lines.push(`${pick(['G2', 'G3'])} ${words(at)} ${centre}${feed()}`);
    },
    function cusp() {
      const size = between(0.02, 10);
      const points = [at, ahead([1, 1, 0], size), ahead([0, 1, 0], size), ahead([1, 0, 0], size)];
      lines.push(
        ...points.map((point, i) => `${i === 0 ? 'G6.2 P4 ' : ''}K0 ${words(point)} R1`),
        'K1',
        'K1',
        'K1',
        'K1',
      );
      at = points[3];
    },
  ];
  features[0]();
  times(10, () => pick(features)());
  return { machine, text: `${lines.join('\n')}\nM2\n` };
}
