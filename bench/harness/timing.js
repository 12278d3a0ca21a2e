// Processor time, which other load on the machine disturbs less than it does the clock.

const SAMPLES = 5;
const TURNS = 9;
const LEAST_SAMPLE_MILLISECONDS = 40;

function now() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * @template T
 * @param {() => T} work
 */
export function once(work) {
  const start = now();
  const result = work();
  return { result, milliseconds: now() - start };
}

/**
 * The median of several samples, after a run that lets the host optimise the code. Quick work is
 * repeated within a sample.
 * @template T
 * @param {() => T} work
 */
export function timed(work) {
  const result = work();
  return { result, milliseconds: median(Array.from({ length: SAMPLES }, () => sample(work))) };
}

/**
 * Times two pieces of work in turns, and gives the turn with the median ratio. A shared machine's
 * speed drifts from second to second, which would otherwise show in the ratio.
 * @param {() => unknown} one
 * @param {() => unknown} other
 */
export function timedInTurns(one, other) {
  one();
  other();
  const turns = Array.from({ length: TURNS }, () => ({ one: sample(one), other: sample(other) }));
  const middle = median(turns.map((turn) => turn.one / turn.other));
  return turns.reduce((chosen, turn) => (turn.one / turn.other === middle ? turn : chosen));
}

/** @param {() => unknown} work */
function sample(work) {
  const start = now();
  let runs = 0;
  do {
    work();
    runs++;
  } while (now() - start < LEAST_SAMPLE_MILLISECONDS);
  return (now() - start) / runs;
}

/** @param {number[]} numbers */
export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? Number.NaN;
}

/** @param {number[]} ratios */
export function geometricMean(ratios) {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}
