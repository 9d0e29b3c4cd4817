/** One way out of a state. States are strings of species digits. */
export interface Transition {
  readonly to: string;
  readonly rate: number;
  /** The rate of the way back along the same pathway. */
  readonly reverse: number;
}

export interface Stationary {
  readonly probabilities: Map<string, number>;
  /** The mean of Σ rate × ln(rate / reverse). */
  readonly entropyProductionRate: number;
}

/** Solves the master equation over all the states that can be reached from one, by Grassmann, Taksar and Heyman's elimination. */
export function stationaryState(start: string, transitionsOf: (state: string) => Transition[]): Stationary {
  const numbers = new Map([[start, 0]]);
  const transitions: Transition[][] = [];
  for (const state of numbers.keys()) {
    transitions.push(transitionsOf(state).filter(({ rate }) => rate > 0));
    for (const { to } of transitions[transitions.length - 1]) numbers.set(to, numbers.get(to) ?? numbers.size);
  }
  const rates = transitions.map((ways) => {
    const row = new Float64Array(numbers.size);
    for (const { to, rate } of ways) row[numbers.get(to) as number] += rate;
    return row;
  });

  // Each state in turn is taken out, and the flow through it is passed on to where it would have gone.
  for (let last = rates.length - 1; last > 0; last--) {
    const leaving = rates[last].subarray(0, last);
    const total = leaving.reduce((sum, rate) => sum + rate);
    for (const row of rates.slice(0, last)) {
      row[last] /= total;
      for (let to = 0; row[last] > 0 && to < last; to++) row[to] += row[last] * leaving[to];
    }
  }
  const weights = [1];
  for (let state = 1; state < rates.length; state++)
    weights.push(weights.reduce((sum, weight, from) => sum + weight * rates[from][state], 0));

  const total = weights.reduce((sum, weight) => sum + weight);
  const produced = (ways: readonly Transition[]): number =>
    ways.reduce((sum, { rate, reverse }) => sum + rate * Math.log(rate / reverse), 0);
  return {
    probabilities: new Map([...numbers].map(([state, number]) => [state, weights[number] / total])),
    entropyProductionRate: transitions.reduce((sum, ways, state) => sum + (weights[state] / total) * produced(ways), 0),
  };
}
