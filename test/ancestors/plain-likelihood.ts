// The plain twin of ancestors by likelihood: matrix exponentials, and a sum over every assignment of states.
import { parentsOf, preorder } from "../../src/model/tree.js";

const times = (a, b) =>
  a.map((row) => row.map((_, to) => row.reduce((sum, value, via) => sum + value * b[via][to], 0)));

/** exp(Q × distance), by Taylor's series on a small part of the branch and then squaring. */
export function plainTransitions(stateCount, ordered, distance) {
  const states = [...Array(stateCount).keys()];
  const halvings = Math.max(0, Math.ceil(Math.log2(8 * stateCount * distance)));
  const linked = (from, to) => (ordered ? Math.abs(from - to) === 1 : from !== to);
  const rate = (from, to) =>
    from === to ? -states.filter((other) => linked(from, other)).length : Number(linked(from, to));
  const small = states.map((from) => states.map((to) => (rate(from, to) * distance) / 2 ** halvings));
  let term = states.map((from) => states.map((to) => Number(from === to)));
  let sum = term;
  for (let power = 1; power < stateCount + 12; power++) {
    term = times(term, small).map((row) => row.map((value) => value / power));
    sum = sum.map((row, from) => row.map((value, to) => value + term[from][to]));
  }
  for (let done = 0; done < halvings; done++) sum = times(sum, sum);
  return sum;
}

export function plainMarginals(root, cells, symbols, ordered, rate) {
  const nodes = preorder(root);
  const parents = parentsOf(root);
  const states = [...Array(symbols.length).keys()];
  const allowed = (node) => {
    const cell = node.children.length > 0 ? "?" : cells[node.name];
    return states.filter((state) => cell === "?" || cell === "-" || cell.includes(symbols[state]));
  };
  let ways = [{ chosen: [], chance: 1 / symbols.length }];
  for (const node of nodes) {
    const chances = node === root ? undefined : plainTransitions(symbols.length, ordered, rate * node.length);
    const parent = nodes.indexOf(parents.get(node));
    ways = ways.flatMap(({ chosen, chance }) =>
      allowed(node).map((state) => ({
        chosen: [...chosen, state],
        chance: chance * (chances?.[chosen[parent]][state] ?? 1),
      })),
    );
  }
  const sum = (some) => some.reduce((total, { chance }) => total + chance, 0);
  const total = sum(ways);
  const at = (index) =>
    states.map((state) => sum(ways.filter(({ chosen }) => chosen[index] === state)) / total);
  return { logLikelihood: Math.log(total), marginals: { get: (node) => at(nodes.indexOf(node)) } };
}
