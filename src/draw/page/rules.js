// The colour-change rules and the conditions on a set, straight from their definitions.

// The number of the component of each vertex that `inside` accepts, and how many there are.
function components(neighbours, inside) {
  const component = neighbours.map(() => -1);
  let count = 0;
  neighbours.forEach((_, root) => {
    if (!inside(root) || component[root] >= 0) return;
    component[root] = count;
    const queue = [root];
    for (const u of queue) {
      for (const v of neighbours[u]) {
        if (inside(v) && component[v] < 0) {
          component[v] = count;
          queue.push(v);
        }
      }
    }
    count += 1;
  });
  return { component, count };
}

// The white buses that the equations give beyond graph theory's rule, each after its equation's bus.
function inferences(neighbours, equations, hasEquation, blue) {
  const white = [...blue.keys()].filter((v) => !blue[v]);
  if (equations !== "matching") {
    const { component, count } = components(neighbours, (v) => !blue[v]);
    const groups = Array.from({ length: count }, () => []);
    for (const v of white) groups[component[v]].push(v);
    const isSolved = (group) =>
      (equations === "groups" || group.length === 1) &&
      group.every(hasEquation) &&
      group.some((z) => neighbours[z].some((v) => blue[v]));
    return groups.filter(isSolved).flat().map((z) => [z, z]);
  }

  // A search that fails has reached only buses that no matching determines.
  const solves = new Map();
  const undetermined = new Set();
  for (const root of white) {
    const reached = new Set();
    const augment = (v) =>
      reached.add(v) &&
      [v, ...neighbours[v]].filter(hasEquation).some((z) => {
        const rival = solves.get(z);
        const isFree = rival === undefined || (!reached.has(rival) && augment(rival));
        return isFree && solves.set(z, v);
      });
    if (!augment(root)) for (const v of reached) undetermined.add(v);
  }
  return [...solves].filter(([, v]) => !undetermined.has(v));
}

// Every force, as [from, to], that the colouring allows in this round.
function possibleForces(neighbours, { rule, k, zero_injection, equations }, blue, round) {
  const zero = zero_injection && new Set(zero_injection);
  const hasEquation = (v) => neighbours[v].length > 0 && (!zero || zero.has(v));
  const part = rule === "psd" ? components(neighbours, (v) => !blue[v]).component : null;
  const most = rule === "power" && round === 1 ? Infinity : k;
  const forces = [];
  neighbours.forEach((around, u) => {
    if ((!blue[u] && rule !== "skew") || (round > 1 && !hasEquation(u))) return;
    const white = around.filter((v) => !blue[v]);
    if (part) {
      const counts = new Map();
      for (const v of white) counts.set(part[v], (counts.get(part[v]) ?? 0) + 1);
      for (const v of white) if (counts.get(part[v]) === 1) forces.push([u, v]);
    } else if (white.length <= most) {
      for (const v of white) forces.push([u, v]);
    }
  });
  if (!equations || round === 1) return forces;
  return forces.concat(inferences(neighbours, equations, hasEquation, blue));
}

// What a set does: one force for each vertex that turns blue, and the fort that stays white.
// Where several vertices could force `v`, `preferred.get(v)` does.
function propagate(neighbours, problem, set, preferred) {
  const blue = neighbours.map((_, v) => set.has(v));
  const forces = [];
  let rounds = 0;
  for (;;) {
    const forcer = new Map();
    for (const [from, to] of possibleForces(neighbours, problem, blue, rounds + 1)) {
      if (!forcer.has(to) || preferred.get(to) === from) forcer.set(to, from);
    }
    if (forcer.size === 0 && (rounds > 0 || problem.rule !== "power")) break;
    rounds += 1;
    for (const [to, from] of forcer) {
      blue[to] = true;
      forces.push({ from, to, round: rounds });
    }
  }
  const fort = [...blue.keys()].filter((v) => !blue[v]);
  return { forces, rounds: forces.at(-1)?.round ?? 0, fort };
}

// Why the set does not solve the problem, or null if it does.
function fault(neighbours, problem, set, outcome, labels, isPlacement) {
  const white = outcome.fort.length;
  if (white > 0 && isPlacement) return `${white} ${white === 1 ? "bus stays" : "buses stay"} dark`;
  if (white > 0) return `a fort of ${white} stays white`;
  if (problem.rounds !== null && outcome.rounds > problem.rounds) {
    return "it needs more rounds than are allowed";
  }
  const missing = problem.include.find((v) => !set.has(v));
  if (missing !== undefined) return `it lacks ${labels[missing]}, which must be included`;
  const banned = problem.exclude.find((v) => set.has(v));
  if (banned !== undefined) return `it has ${labels[banned]}, which is excluded`;
  if (problem.connected) {
    if (components(neighbours, () => true).count > 1) return "the graph is not connected";
    if (components(neighbours, (v) => set.has(v)).count > 1) {
      return "it does not induce a connected subgraph";
    }
  }
  const alone = neighbours.findIndex((around, v) => set.has(v) && !around.some((w) => set.has(w)));
  if (problem.total && alone >= 0) return `its vertex ${labels[alone]} has no neighbour in it`;
  return null;
}
