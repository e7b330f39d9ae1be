// A particle swarm inside an augmented Lagrangian (Erwinski and Ustaszewski, eqs. 28 to 33).
//
// Invariant: each round's swarm has one particle on the best so far, and its find is kept only if the Lagrangian is no
// higher there, counting any constraints that the find brought to light.

const PARTICLES = 25;
const INERTIA = 0.7298;
/** Towards a particle's own best and the swarm's. It is 2.05 times the inertia, which the paper misprints as 1.4926. */
const PULL = 1.4962;
const PENALTY_GROWTH = 10;
const MAX_MULTIPLIER = 1e20;
/** A round that gains less of the objective, with no constraint broken by more, has found nothing. */
const MIN_GAIN = 1e-4;
const MIN_BREACH = 1e-3;
const IDLE_ROUNDS = 2;
/** A particle starts off the best by a share between these, and stays within the larger for the round. */
const MIN_SCATTER = 0.002;
const MAX_SCATTER = 0.2;

export interface Effort {
  readonly rounds: number;
  readonly iterations: number;
}

export interface Problem {
  readonly start: Float64Array;
  readonly lowest: Float64Array;
  readonly highest: number;
  /** The first ρ. */
  readonly penalty: number;
  /** Told of the best position before and after each round, it may add constraints. Returns how many there are. */
  focus(position: Float64Array): number;
  /** Returns the objective, and writes each constraint, which holds at 0 or less. */
  evaluate(position: Float64Array, constraints: Float64Array): number;
}

/** From 0 up to 1. */
export type Random = () => number;

/** Park and Miller's generator, whose products a double holds exactly. */
export function randomOf(seed: number): Random {
  const [modulus, factor] = [2 ** 31 - 1, 48_271];
  return () => (seed = (seed * factor) % modulus) / modulus;
}

/** The paper does not say how. A rough profile breaks the jerk limit whatever its height, so this adds one smooth bump. */
function scattered(centre: Float64Array, random: Random): Float64Array {
  const position = centre.slice();
  const scatter = MIN_SCATTER * (MAX_SCATTER / MIN_SCATTER) ** random();
  const [middle, width, height] = [
    centre.length * random(),
    centre.length ** random(),
    random() < 0.5 ? scatter : -scatter,
  ];
  for (let i = 0; i < position.length; i++) position[i] *= 1 + height * Math.exp(-(((i - middle) / width) ** 2));
  return position;
}

function flown(
  problem: Problem,
  centre: Float64Array,
  merit: (position: Float64Array) => number,
  iterations: number,
  random: Random,
): Float64Array {
  const { lowest, highest } = problem;
  const within = (value: number, i: number): number =>
    Math.min(highest, (1 + MAX_SCATTER) * centre[i], Math.max(lowest[i], (1 - MAX_SCATTER) * centre[i], value));
  const particles = Array.from({ length: PARTICLES }, (_, i) => {
    const position = i === 0 ? centre.slice() : scattered(centre, random).map(within);
    return { position, velocity: new Float64Array(position.length), best: position.slice(), least: merit(position) };
  });
  let leader = particles.reduce((ahead, particle) => (particle.least < ahead.least ? particle : ahead));
  for (let iteration = 0; iteration < iterations; iteration++) {
    for (const particle of particles) {
      const { position, velocity, best } = particle;
      const [own, shared] = [PULL * random(), PULL * random()];
      for (let i = 0; i < position.length; i++) {
        velocity[i] = INERTIA * velocity[i] + own * (best[i] - position[i]) + shared * (leader.best[i] - position[i]);
        position[i] = within(position[i] + velocity[i], i);
      }
      const value = merit(position);
      if (!(value < particle.least)) continue;
      best.set(position);
      particle.least = value;
      if (value < leader.least) leader = particle;
    }
  }
  return leader.best;
}

export function minimise(problem: Problem, { rounds, iterations }: Effort, random: Random): Float64Array {
  let constraints = new Float64Array(problem.focus(problem.start));
  let multipliers = new Float64Array(constraints.length);
  let { penalty, start: best } = problem;
  const lagrangian = (position: Float64Array): number => {
    const objective = problem.evaluate(position, constraints);
    let squares = 0;
    for (let i = 0; i < constraints.length; i++) {
      const shifted = penalty * constraints[i] + multipliers[i];
      if (shifted > 0) squares += shifted * shifted;
    }
    return objective + squares / (2 * penalty);
  };

  let [lastObjective, lastInfeasibility] = [problem.evaluate(best, constraints), Infinity];
  for (let round = 0, idle = 0; round < rounds && idle < IDLE_ROUNDS; round++) {
    const found = flown(problem, best, lagrangian, iterations, random);
    constraints = new Float64Array(problem.focus(found));
    multipliers = constraints.map((_, i) => multipliers.at(i) ?? 0);
    if (lagrangian(found) <= lagrangian(best)) best = found;
    const objective = problem.evaluate(best, constraints);
    // Eq. 33 is a running maximum over the constraints, not over the rounds.
    let [infeasibility, breach] = [0, 0];
    constraints.forEach((constraint, i) => {
      breach = Math.max(breach, constraint);
      infeasibility = Math.max(infeasibility, Math.abs(Math.max(constraint, -multipliers[i] / penalty)));
      multipliers[i] = Math.min(Math.max(0, multipliers[i] + penalty * constraint), MAX_MULTIPLIER);
    });
    if (infeasibility > lastInfeasibility / 2) penalty *= PENALTY_GROWTH;
    idle = breach < MIN_BREACH && lastObjective - objective < MIN_GAIN ? idle + 1 : 0;
    [lastObjective, lastInfeasibility] = [objective, infeasibility];
  }
  return best;
}
