// The slow twin of every scorer: the definitions, applied to the matrix's cells, with one Sankoff recursion for all.
// It takes polytomies and trees on some of the taxa. Only the profile table, which has its own tests, is shared.
import { STANDARD_SYMBOLS } from "../../src/model/cells.js";
import { nameKey } from "../../src/model/names.js";
import { profileBits } from "../../src/parsimony/characters/profile/bits.js";
import { DEFAULT_CRITERION, roundScore } from "../../src/parsimony/criterion.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const unique = (values) => [...new Set(values)];
const span = (from, to) => Array.from({ length: to - from + 1 }, (_, offset) => from + offset);

function join(a, b) {
  a.neighbours.push(b);
  b.neighbours.push(a);
}

/** Nodes with `neighbours`; tips also have their matrix `row`. A node with two neighbours is no node. */
function unrootedGraph(matrix, tree) {
  const rows = new Map(matrix.taxa.map((taxon, row) => [nameKey(taxon.name), row]));
  const nodes = [];
  function build({ name, children }) {
    if (children.length === 1) return build(children[0]);
    const node = { neighbours: [], row: children.length === 0 ? rows.get(nameKey(name)) : undefined };
    if (children.length === 0 && node.row === undefined) throw new Error(`${name} is not in the matrix`);
    nodes.push(node);
    for (const child of children) join(node, build(child));
    return node;
  }
  const root = build(tree);
  if (root.neighbours.length !== 2) return nodes;
  const [left, right] = root.neighbours;
  left.neighbours[left.neighbours.indexOf(root)] = right;
  right.neighbours[right.neighbours.indexOf(root)] = left;
  return nodes.filter((node) => node !== root);
}

/** `costs(node, from)` lists, for each state of `node`, the least cost of all that lies on its side of `from`. */
function sankoff(states, allowed, cost, inside = (_node) => true) {
  const known = new Map();
  function costs(node, from?) {
    if (!known.has(node)) known.set(node, new Map());
    if (!known.get(node).has(from)) {
      const sides = node.neighbours
        .filter((other) => other !== from && inside(other))
        .map((other) => costs(other, node));
      const withState = (state) => sum(sides.map((side) => acrossBranch(state, side)));
      known.get(node).set(
        from,
        states.map((state) => (allowed(node).includes(state) ? withState(state) : Infinity)),
      );
    }
    return known.get(node).get(from);
  }
  const acrossBranch = (state, side) => Math.min(...states.map((to, at) => cost(state, to) + side[at]));
  return { costs, acrossBranch };
}

const differ = (a, b) => (a === b ? 0 : 1);

/** One character: its states, the cost between two of them, and for each row the `states` and `kinds` it may take. */
function describe(matrix, position, { gap, criterion }, rows) {
  const character = matrix.characters[position];
  const profile = criterion === "profile";
  const steps = profile ? undefined : character.steps;
  const ordered = character.ordered && !steps && !profile;
  const treatment = profile || steps || (ordered && gap === "state") ? "missing" : gap;
  const symbols = [...(steps?.symbols ?? character.symbols ?? STANDARD_SYMBOLS), "-"];
  const written = new Map(rows.map((row) => [row, matrix.taxa[row].cells[position].split(/[&/]/)]));
  const isUnknown = (parts) =>
    parts[0] === "?" || (treatment === "missing" && parts.includes("-")) || (profile && parts.length > 1);
  const named = (parts) =>
    parts.filter((part) => part !== "-" || treatment === "state").map((part) => symbols.indexOf(part));
  const filled = (some) => (ordered && some.length > 0 ? span(Math.min(...some), Math.max(...some)) : some);

  const seen = unique([...written.values()].filter((parts) => !isUnknown(parts)).flatMap(named));
  const states = steps ? span(0, steps.symbols.length - 1) : filled(seen.length > 0 ? seen : [0]);
  const cells = new Map();
  for (const [row, parts] of written) {
    const own = isUnknown(parts) ? states : filled(named(parts));
    const mayBeGap = treatment === "inapplicable" && (parts[0] === "?" || parts.includes("-"));
    const kinds = [...(mayBeGap ? ["gap"] : []), ...(own.length > 0 ? ["real"] : [])];
    const scored = parts[0] !== "?" && (treatment === "state" || !parts.includes("-"));
    cells.set(row, { states: own, kinds, unknown: isUnknown(parts), scored });
  }
  let cost = differ;
  if (ordered) cost = (a, b) => Math.abs(a - b);
  if (steps) cost = (a, b) => steps.costs[a][b] ?? Infinity;
  return { states, cells, cost, ordered, steps };
}

/** The same for a continuous character, whose states are the ends of its cells. */
function describeContinuous(matrix, position, { continuous }, rows) {
  const endsOf = ({ cells, ranges }) =>
    typeof cells[position] === "number"
      ? (ranges?.[matrix.characters[position].number] ?? [cells[position]])
      : [];
  const states = unique(matrix.taxa.flatMap(endsOf)).sort((a, b) => a - b);
  if (states.length === 0) states.push(0);
  const unit = (continuous === "rescale" && states.at(-1) - states[0]) || 1;
  const cells = new Map();
  for (const row of rows) {
    const ends = endsOf(matrix.taxa[row]);
    const own = states.filter((state) => ends.length === 0 || (state >= ends[0] && state <= ends.at(-1)));
    cells.set(row, { states: own, kinds: ["real"], scored: ends.length > 0 });
  }
  return { states, cells, cost: (a, b) => Math.abs(a - b) / unit, continuous: true };
}

function applicableNodes(nodes, cells) {
  const kinds = ["gap", "real"];
  const { costs } = sankoff(kinds, (node) => cells.get(node.row)?.kinds ?? kinds, differ);
  return new Set(nodes.filter((node) => costs(node)[1] <= costs(node)[0]));
}

function lengthOn(nodes, { states, cells, cost }, outgroup) {
  const allowed = (node) => cells.get(node.row)?.states ?? states;
  if (nodes.length > 1 && states.some((a) => states.some((b) => cost(a, b) !== cost(b, a)))) {
    const { costs, acrossBranch } = sankoff(states, allowed, cost);
    const [rest] = outgroup.neighbours;
    const sides = [costs(outgroup, rest), costs(rest, outgroup)];
    return Math.min(...states.map((root) => sum(sides.map((side) => acrossBranch(root, side)))));
  }
  const applicable = applicableNodes(nodes, cells);
  const { costs } = sankoff(states, allowed, cost, (node) => applicable.has(node));
  const unvisited = new Set(applicable);
  const visit = (node) => unvisited.delete(node) && node.neighbours.forEach(visit);
  const regionLengths = [];
  for (const node of unvisited) {
    regionLengths.push(Math.min(...costs(node)));
    visit(node);
  }
  return Math.max(0, regionLengths.length - 1) + sum(regionLengths);
}

function canMeetWith(size, cells) {
  if (cells.length === 0) return true;
  const unmetBy = (state) => cells.filter((cell) => !cell.includes(state));
  return size > 0 && cells[0].some((state) => canMeetWith(size - 1, unmetBy(state)));
}

/** The cheapest way to cover the cells with at most `regions` runs of states, each run after the first costing a step. */
function leastOrdered(cells, regions) {
  if (cells.length === 0) return -1;
  if (regions === 0) return Infinity;
  const from = Math.min(...cells.map((cell) => cell.at(-1)));
  const ends = unique([from, ...cells.map((cell) => cell[0]).filter((low) => low > from)]);
  const beyond = (to) => cells.filter((cell) => cell[0] > to);
  return Math.min(...ends.map((to) => to - from + 1 + leastOrdered(beyond(to), regions - 1)));
}

/** The cheapest tree of states, grown from `reached`, that meets every cell. */
function leastSteps(reached, cells, states, cost) {
  if (cells.every((cell) => cell.some((state) => reached.includes(state)))) return 0;
  const toReach = (state) => (reached.length ? Math.min(...reached.map((from) => cost(from, state))) : 0);
  const further = states.filter((state) => !reached.includes(state));
  return Math.min(
    ...further.map((state) => toReach(state) + leastSteps([...reached, state], cells, states, cost)),
  );
}

function leastOf({ states, cells, cost, ordered, steps, continuous = false }) {
  const all = [...cells.values()];
  if (continuous) {
    const from = Math.min(...all.map((cell) => cell.states.at(-1)));
    return cost(from, Math.max(from, ...all.map((cell) => cell.states[0])));
  }
  const gaps = all.filter((cell) => cell.states.length === 0).length;
  const toMeet = all.filter((cell) => !cell.kinds.includes("gap")).map((cell) => cell.states);
  toMeet.sort((a, b) => a.length - b.length);
  if (steps) return leastSteps([], toMeet, states, cost);
  // It takes r + 1 gaps to keep r regions apart.
  if (ordered) return Math.max(0, leastOrdered(toMeet, Math.max(1, gaps - 1)));
  let size = 1;
  while (!canMeetWith(size, toMeet)) size++;
  return size - 1;
}

function eachCharacter(matrix, tree, settings, measure) {
  const criterion = { ...DEFAULT_CRITERION, ...settings };
  const nodes = unrootedGraph(matrix, tree);
  const tips = nodes.filter((node) => node.row !== undefined).sort((a, b) => a.row - b.row);
  const isOutgroup = (tip) => nameKey(matrix.taxa[tip.row].name) === nameKey(criterion.outgroup ?? "");
  const outgroup = tips.find(isOutgroup) ?? tips[0];
  const rows = tips.map((tip) => tip.row);
  return matrix.characters.map(({ kind, excluded, weight }, position) => {
    const leavesOutContinuous =
      (settings.continuous ?? "exclude") === "exclude" || settings.criterion === "profile";
    if (excluded || (kind === "continuous" && leavesOutContinuous)) return null;
    const character = (kind === "discrete" ? describe : describeContinuous)(
      matrix,
      position,
      criterion,
      rows,
    );
    return measure({ length: lengthOn(nodes, character, outgroup), character, weight, criterion });
  });
}

/** The unweighted length of each character, in matrix order; null if it is left out. */
export function plainLengths(matrix, tree, criterion = {}) {
  return eachCharacter(matrix, tree, criterion, ({ length }) => roundScore(length));
}

/** The least length of each character on the tree's taxa. */
export function plainLeastLengths(matrix, tree, criterion = {}) {
  return eachCharacter(matrix, tree, criterion, ({ character }) => roundScore(leastOf(character)));
}

function weightedCost({ length, character, weight, criterion }) {
  if (weight === 0) return 0;
  if (criterion.criterion === "equal" || length === Infinity) return weight * length;
  const extra = length - leastOf(character);
  if (criterion.criterion === "implied") return (weight * extra) / (extra + criterion.concavity);
  if (criterion.criterion === "extended") {
    const { concavity, missingShare = 0.5, maxRatio = 5 } = criterion;
    const scored = [...character.cells.values()].filter((cell) => cell.scored).length;
    const unscored = character.cells.size - scored;
    const k = concavity / (scored === 0 ? 1 : Math.min(maxRatio, 1 + (missingShare * unscored) / scored));
    return (((weight * (1 + k)) / (1 + concavity)) * extra) / (extra + k);
  }
  const known = [...character.cells.values()].filter((cell) => !cell.unknown);
  const counts = character.states.map((state) => known.filter((cell) => cell.states[0] === state).length);
  return weight * profileBits(counts)[extra];
}

/** Infinity if a step matrix forbids every reconstruction. */
export function plainScore(matrix, tree, criterion = {}) {
  return roundScore(sum(eachCharacter(matrix, tree, criterion, weightedCost)));
}
