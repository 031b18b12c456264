// Ranks the recorded machines as harness/judge/nearest.c does.

/** @typedef {{machine: Machine, shared: number, alike: number, answered: number}} Neighbour */

/** Builds differ in their keys, and agree if they agree on those that they share. A stray trap or a warning is no such key.
 * @param {Map<string, string>} ours @param {Map<string, string>} theirs @returns {boolean} */
function answersAgree(ours, theirs) {
  const always = ["stray", ...data.warnings.map(([key]) => key)];
  return [...ours].every(([key, value]) => !theirs.has(key) || theirs.get(key) === value) &&
    always.every((key) => ours.has(key) === theirs.has(key));
}

/** @param {Evidence} evidence @returns {Neighbour[]} the nearest first */
function rankMachines(evidence) {
  const neighbours = data.machines.map((machine) => ({ machine, shared: 0, alike: 0, answered: 0 }));
  for (const { id, answers, given } of data.cases) {
    const ours = evidence.results.get(id);
    const agrees = ours && ours.kind === "case" ? answers.map((text) => answersAgree(ours.values, valuesOf(text))) : undefined;
    given.forEach((number, at) => {
      if (!number) return;
      neighbours[at].answered++;
      neighbours[at].shared += Number(Boolean(agrees));
      neighbours[at].alike += Number(Boolean(agrees && agrees[number - 1]));
    });
  }
  return neighbours.filter(({ shared }) => shared).sort((a, b) =>
    b.alike - a.alike || a.shared - b.shared || a.answered - b.answered || (a.machine.name < b.machine.name ? -1 : 1));
}
