// Holds a run against the rules, as harness/judge/evidence.c and verdict.c do. A test compares the two on every recorded log.

const NO = 0;
const UNKNOWN = 1;
const YES = 2;
const RESULT_KINDS = ["case", "skip", "lost"];

/** @typedef {{facts: Map<string, Entry>, results: Map<string, Entry>}} Evidence */
/** What the rules make of one record.
 * @typedef {{broken: Map<Rule, string>, met?: Rule, open?: Rule, promising?: Rule, advisory?: Rule, undecided?: Rule,
 *   excuse?: Test, vacuous?: Test}} Matches */

/** @param {Run} run @returns {Evidence} */
function evidenceOf(run) {
  const evidence = { facts: new Map(), results: new Map() };
  for (const entry of run.entries) {
    const table = entry.kind === "fact" ? evidence.facts : RESULT_KINDS.includes(entry.kind) && evidence.results;
    if (table && !table.has(entry.id)) table.set(entry.id, entry);
  }
  return evidence;
}

/** @param {Entry | undefined} entry @param {string} key @returns {string | undefined} */
const valueIn = (entry, key) => entry && entry.values.get(key);

/** @param {Test} test @param {string | undefined} value @returns {boolean} */
function accepts(test, value) {
  const listed = value !== undefined && test.values.some((allowed) => test.mask ?
    /^[0-9A-F]{1,16}$/i.test(value) && (BigInt(`0x${value}`) & BigInt(`0x${test.mask}`)) === BigInt(`0x${allowed}`) :
    allowed === value);
  return listed !== test.negated;
}

/** A key that is missing says something, unless the rules say that older logs lack it.
 * @param {Evidence} evidence @param {Test} test @returns {number} */
function factTruth(evidence, test) {
  /** @param {Test} one @returns {string | undefined} */
  const logged = (one) => valueIn(evidence.facts.get(one.subject), one.key);
  const inferences = data.inferences.filter(([result]) => result.subject === test.subject && result.key === test.key);
  if (logged(test) !== undefined || !inferences.length) return accepts(test, logged(test)) ? YES : NO;
  const settled = inferences.find((tests) => tests.slice(1).every((one) => accepts(one, logged(one))));
  return !settled ? UNKNOWN : accepts(test, settled[0].values[0]) ? YES : NO;
}

/** @param {Evidence} evidence @param {Test} test @param {Entry=} self @returns {Entry | undefined} */
const subjectOf = (evidence, test, self) => test.subject === "self" ? self : evidence.results.get(test.subject);

/** @param {Evidence} evidence @param {Rule} rule @param {Entry=} self @returns {number} whether it applies */
function ruleTruth(evidence, rule, self) {
  /** @param {Test} test @returns {number} */
  function truth(test) {
    const entry = subjectOf(evidence, test, self);
    if (!test.ofCase) return factTruth(evidence, test);
    return !entry ? UNKNOWN : entry.kind === "case" && accepts(test, valueIn(entry, test.key)) ? YES : NO;
  }
  return rule.whens.length ? Math.max(...rule.whens.map((tests) => Math.min(YES, ...tests.map(truth)))) : YES;
}

/** @param {Evidence} evidence @param {Test} test @param {Entry=} self @returns {number} */
function preconditionTruth(evidence, test, self) {
  const entry = subjectOf(evidence, test, self);
  if (entry && entry.kind === "lost") return NO;
  if (!entry || entry.kind !== "case" || !entry.values.has(test.key)) return test.mustBeSeen ? UNKNOWN : YES;
  return accepts(test, valueIn(entry, test.key)) ? YES : NO;
}

/** For a binding rule that applies.
 * @param {Matches} matches @param {Evidence} evidence @param {Entry} entry @param {Clause} clause @returns {void} */
function matchTests(matches, evidence, entry, clause) {
  const rule = data.rules[clause.rule];
  const preconditions = [...rule.preconditions, ...clause.preconditions];
  const truths = preconditions.map((test) => preconditionTruth(evidence, test, entry));
  const ready = Math.min(YES, ...truths);
  const decisive = preconditions[truths.indexOf(ready)];
  /** @param {Test} test @returns {void} */
  const breaks = (test) => { matches.broken.set(rule, `${matches.broken.get(rule) || ""} ${test.text}`.trim()); };

  for (const test of clause.tests) {
    if (entry.kind === "lost" && !rule.advisory) breaks(test);
    // A key that an answer lacks is one that its build did not have.
    if (entry.kind !== "case" || !entry.values.has(test.key)) continue;
    const passes = accepts(test, valueIn(entry, test.key));
    if (!rule.advisory) matches.promising = matches.promising || rule;
    if (ready === NO && !passes && !rule.advisory) matches.excuse = matches.excuse || decisive;
    else if (ready === NO && decisive.mustBeSeen) matches.vacuous = matches.vacuous || decisive;
    else if (passes) matches.met = matches.met || (rule.onlyForbids ? undefined : rule);
    else if (ready === YES && rule.advisory) matches.advisory = matches.advisory || rule;
    else if (ready === YES) breaks(test);
    else if (ready === UNKNOWN) matches.undecided = matches.undecided || rule;
  }
}

/** @param {Evidence} evidence @param {Entry} entry @returns {Matches} */
function matchClauses(evidence, entry) {
  /** @type {Matches} */
  const matches = { broken: new Map() };
  const known = casesById.get(entry.id);
  for (const clause of known ? known.clauses.map((at) => data.clauses[at]) : []) {
    const rule = data.rules[clause.rule];
    const applies = ruleTruth(evidence, rule, entry);
    if (entry.values.has("in") && rule.layer !== "firmware") continue; // a loss inside the BIOS may be its own doing
    if (applies === YES && rule.binds) matchTests(matches, evidence, entry, clause);
    else if (applies === YES) matches.open = matches.open || rule;
    else if (applies === UNKNOWN && rule.binds && !rule.advisory && entry.kind === "case" &&
      clause.tests.some((test) => entry.values.has(test.key) && !accepts(test, valueIn(entry, test.key))))
      matches.undecided = matches.undecided || rule;
  }
  return matches;
}

/** @param {Evidence} evidence @param {Entry} entry @returns {Result} */
function judge(evidence, entry) {
  /** @param {Verdict} verdict @param {string} reason @param {Map<Rule, string>} broken @returns {Result} */
  const result = (verdict, reason, broken = new Map()) => ({ entry, verdict, reason, broken });
  if (entry.kind === "skip") return result("skipped", "");
  const warning = data.warnings.find(([key]) => entry.values.has(key));
  if (warning) return result("unreliable", warning[1]);
  const { broken, met, open, promising, advisory, undecided, excuse, vacuous } = matchClauses(evidence, entry);
  const unmet = excuse || (met ? undefined : vacuous);

  if (entry.kind === "lost") return result("lost", "The case never came back.");
  if (promising && entry.values.has("stray")) return result("deviates", "A trap that it did not ask about cut it short.");
  if (broken.size) return result("deviates", [...broken.keys()][0].says, broken);
  if (unmet) return result("unreliable", `It rests on ${unmet.text}, which does not hold.`);
  if (undecided) return result("open", "This log lacks what it takes to apply the rule.");
  if (advisory) return result("open", advisory.says);
  if (met) return result("documented", met.says);
  return result("open", open ? open.says : "No source covers this machine.");
}

/** @param {Evidence} evidence @returns {Result[]} in the log's order */
function judgeAll(evidence) {
  const results = new Map([...evidence.results].map(([id, entry]) => [id, judge(evidence, entry)]));
  for (const { id, covers } of data.controls) {
    const control = results.get(id);
    if (!control || !["deviates", "lost", "unreliable"].includes(control.verdict)) continue;
    for (const result of covers.map((at) => results.get(data.cases[at].id)))
      if (result && result !== control && result.entry.kind === "case")
        Object.assign(result, { verdict: "unreliable", reason: `Its control, ${id}, failed.`, broken: new Map() });
  }
  return [...results.values()];
}

/** @param {Evidence} evidence @returns {Rule[]} */
const traitsOf = (evidence) => data.traits.filter((trait) => ruleTruth(evidence, trait) === YES &&
  trait.preconditions.every((test) => preconditionTruth(evidence, test) === YES));
