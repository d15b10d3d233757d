export type Derivative = (t: number, state: Float64Array, rates: Float64Array) => void;

export type Step = {
  start: number;
  length: number;
  /** The state at a share (0 to 1) of the step. The array is reused, and holds only during the callback. */
  stateAt(share: number): Float64Array;
};

export type Integration = {
  derivative: Derivative;
  initial: ArrayLike<number>;
  start: number;
  end: number;
  /** Absolute error per step, so the state should be scaled to about 1. */
  tolerance: number;
  /** Keeps a long quiet step from jumping over a short event. */
  longestStep(t: number): number;
  onStep(step: Step): void;
};

const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const STAGES = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
].map((weights) => Float64Array.from(weights));
const ERROR = Float64Array.of(71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40);
const DENSE = Float64Array.of(
  ...[-12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072],
  ...[701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423],
);
const MOST_STEPS = 20_000;

/** A class, since V8 throws a closure's optimised code away whenever it collects the last such closure. */
class Stepper implements Step {
  start: number;
  length = Infinity;
  readonly #problem: Integration;
  readonly #state: Float64Array;
  readonly #next: Float64Array;
  readonly #mixed: Float64Array;
  readonly #between: Float64Array;
  readonly #rates: Float64Array[];

  constructor(problem: Integration) {
    const blank = () => new Float64Array(problem.initial.length);
    this.start = problem.start;
    this.#problem = problem;
    this.#state = Float64Array.from(problem.initial);
    this.#next = blank();
    this.#mixed = blank();
    this.#between = blank();
    this.#rates = NODES.map(blank);
    problem.derivative(this.start, this.#state, this.#rates[0]!);
  }

  #mix(weights: Float64Array): void {
    const mixed = this.#mixed;
    for (let i = 0; i < mixed.length; i++) mixed[i] = 0;
    for (let stage = 0; stage < weights.length; stage++) {
      const weight = this.length * weights[stage]!;
      const rate = this.#rates[stage]!;
      for (let i = 0; i < mixed.length; i++) mixed[i]! += weight * rate[i]!;
    }
  }

  /** Gives the step's error, over the tolerance. */
  attempt(): number {
    const next = this.#next;
    const mixed = this.#mixed;
    for (let stage = 1; stage < 7; stage++) {
      this.#mix(STAGES[stage]!);
      for (let i = 0; i < next.length; i++) next[i] = this.#state[i]! + mixed[i]!;
      this.#problem.derivative(this.start + NODES[stage]! * this.length, next, this.#rates[stage]!);
    }
    this.#mix(ERROR);
    let error = 0;
    for (let i = 0; i < mixed.length; i++) error = Math.max(error, Math.abs(mixed[i]!) / this.#problem.tolerance);
    return error;
  }

  accept(): void {
    this.#mix(DENSE);
    this.#problem.onStep(this);
    this.start += this.length;
    this.#state.set(this.#next);
    this.#rates[0]!.set(this.#rates[6]!);
  }

  stateAt(share: number): Float64Array {
    const state = this.#state;
    const first = this.#rates[0]!;
    const last = this.#rates[6]!;
    for (let i = 0; i < state.length; i++) {
      const change = this.#next[i]! - state[i]!;
      const bend = this.length * first[i]! - change;
      const twist = change - this.length * last[i]! - bend + (1 - share) * this.#mixed[i]!;
      this.#between[i] = state[i]! + share * (change + (1 - share) * (bend + share * twist));
    }
    return this.#between;
  }
}

/** Adaptive Runge–Kutta 5(4) with dense output. False if it stalls at a singularity before the end. */
export function integrate(problem: Integration): boolean {
  const step = new Stepper(problem);
  for (let tries = 0; tries < MOST_STEPS; tries++) {
    const longest = problem.longestStep(step.start);
    const left = problem.end - step.start;
    step.length = Math.min(step.length, longest, left);
    const error = step.attempt();
    if (error <= 1) {
      step.accept();
      if (step.length === left) return true;
    }
    step.length *= Number.isNaN(error) ? 0.2 : Math.min(4, Math.max(0.2, 0.85 * error ** -0.2));
    if (step.length < 1e-7 * longest) return false;
  }
  return false;
}
