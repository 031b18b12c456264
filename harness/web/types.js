// What the scripts of pcquirks.html share. The build joins them into one, with this file first.
"use strict";

// The data, which harness/tools/web.c writes. A number in them is a place in the list of that name.
/** @typedef {{text: string, subject: string, ofCase: boolean, key: string, mask: string, negated: boolean,
 *   values: string[], mustBeSeen: boolean}} Test */
/** @typedef {{layer: string, binds: boolean, advisory: boolean, onlyForbids: boolean, whens: Test[][],
 *   preconditions: Test[], says: string, fault: string, source: string}} Rule */
/** @typedef {{rule: number, tests: Test[], preconditions: Test[]}} Clause */
/** @typedef {{id: string, asks: string, clauses: number[], answers: string[], given: number[]}} Case */
/** @typedef {{name: string, reality: string, chipset: string, traits: number[]}} Machine */
/** @typedef {{build: string, invitation: string, cases: Case[], clauses: Clause[], rules: Rule[], traits: Rule[],
 *   controls: {id: string, covers: number[]}[], inferences: Test[][], warnings: [string, string][],
 *   intervals: [string, string][], remarks: [string, string][], machines: Machine[]}} Data */

/** @typedef {{number: number, body: string, kind: string, id: string, text: string, values: Map<string, string>}} Entry */
/** The entries of a run are those that may be judged.
 * @typedef {{entries: Entry[], problems: string[]}} Run */
/** @typedef {"documented" | "deviates" | "open" | "unreliable" | "skipped" | "lost"} Verdict */
/** `broken` has each rule that the answer breaks, with the tests that it fails.
 * @typedef {{entry: Entry, verdict: Verdict, reason: string, broken: Map<Rule, string>}} Result */

/** @param {string} id @returns {HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {Data} */
const data = JSON.parse(byId("data").textContent || "");
const casesById = new Map(data.cases.map((one) => [one.id, one]));
