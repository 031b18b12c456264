// Takes a file, and shows what the other scripts make of it. A log's text reaches the page only as text nodes.

const FILE_MEBIBYTES_MAX = 64;
const NEAREST_LISTED = 5;
/** @type {[Verdict, string][]} */
const COUNTED = [["documented", "as documented"], ["deviates", "deviate"], ["open", "open"], ["unreliable", "unreliable"],
  ["skipped", "skipped"], ["lost", "lost"]];
const fileInput = /** @type {HTMLInputElement} */ (byId("file"));
const runChoice = /** @type {HTMLSelectElement} */ (byId("run"));
const caseFilter = /** @type {HTMLInputElement} */ (byId("filter"));

/** @param {string} tag @param {...(string | Node)} children @returns {HTMLElement} */
function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

/** @param {...(string | Node)} cells @returns {HTMLElement} */
const tableRow = (...cells) => element("tr", ...cells.map((cell) => element("td", cell)));

/** @param {string | undefined} value @returns {string} it without its escapes, if that gives printable text */
function readable(value = "") {
  try {
    const text = decodeURIComponent(value);
    return /\p{C}/u.test(text) ? value : text;
  } catch (error) {
    return value.replace(/%20/g, " ");
  }
}

/** @param {Run} run @returns {string} */
const labelOf = (run) => readable(valueIn(run.entries.find((entry) => entry.kind === "begin"), "label")) || "This machine";

/** @param {Evidence} evidence @returns {string} */
function describeMachine({ facts }) {
  /** @param {string} topic @param {string} key @returns {string} */
  const fact = (topic, key) => readable(valueIn(facts.get(topic), key));
  const parts = [["CPU", `${fact("cpu", "class")} ${fact("cpu", "vendor")}`],
    ["FPU", fact("fpu", "kind").replace("onchip", "on the chip").replace("487", "a 486DX's or a 487")],
    ["Board", `${fact("machine", "class").toUpperCase()}${fact("machine", "pci") === "yes" ? " with PCI" : ""}`],
    ["BIOS", `${fact("bios_maker", "name")} ${fact("bios", "date")}`], ["Emulated", fact("run", "emulated")],
    ["Note", fact("note", "text")]];
  return parts.filter(([, text]) => text.trim()).map(([name, text]) => `${name}: ${text.trim()}.`).join(" ");
}

/** @param {string} digits @param {string | undefined} unit @returns {string} */
function quantity(digits, unit) {
  let value = Number(digits);
  if (unit !== "ns") return `${digits} ${unit === "insn" ? "instructions" : unit}`;
  const units = ["ns", "µs", "ms", "s"];
  for (; value >= 999.5 && units.length > 1; value /= 1000) units.shift();
  return `${units[0] === "ns" ? value : value.toPrecision(3)} ${units[0]}`;
}

/** @param {Run} run @param {Evidence} evidence @returns {HTMLElement[]} */
function timeRows(run, evidence) {
  const remarks = new Map(data.remarks);
  return data.intervals.flatMap(([id, words]) => {
    const result = evidence.results.get(id);
    const measure = run.entries.find((entry) => entry.kind === "measure" && entry.id === id);
    if (!result || result.kind !== "case") return [];
    const [median, step, unit] = ["median", "step", "unit"].map((key) => valueIn(measure, key) || "");
    const figure = !median ? "never" : median === "0" && unit === "ns" ? `under ${quantity(step, unit)}` : quantity(median, unit);
    return [tableRow(words, figure, result.text.split(" ").flatMap((word) => remarks.get(word) || []).join("; "))];
  });
}

/** One item for each fault, the one with the most cases first.
 * @param {Result[]} results @returns {HTMLElement[]} */
function findingItems(results) {
  /** @type {Map<string, {about: string, example: string, count: number}>} */
  const findings = new Map();
  for (const { entry, verdict, reason, broken } of results) {
    const faults = [...broken].map(([rule, tests]) =>
      [rule.fault, `Documented: ${rule.says} (${rule.source})`, `${entry.id} gave ${entry.text}, and not ${tests}`]);
    if (!faults.length && (verdict === "deviates" || verdict === "lost"))
      faults.push([verdict === "lost" ? "Some cases never came back." : "Some cases met a stray trap.", reason, `${entry.id} ${entry.text}`]);
    for (const [fault, about, example] of faults) {
      const finding = findings.get(fault) || { about, example, count: 0 };
      findings.set(fault, { ...finding, count: finding.count + 1 });
    }
  }
  return [...findings].sort((a, b) => b[1].count - a[1].count).map(([fault, { about, example, count }]) =>
    element("li", element("details", element("summary", `${fault} (${count} case${count === 1 ? "" : "s"})`),
      element("p", about), element("code", example))));
}

/** @param {Evidence} evidence @param {Rule[]} traits @returns {HTMLElement[]} */
function nearestItems(evidence, traits) {
  return rankMachines(evidence).slice(0, NEAREST_LISTED).map(({ machine, shared, alike }) => {
    const theirs = machine.traits.map((at) => data.traits[at]);
    /** @param {string} title @param {Rule[]} some @param {Rule[]} others @returns {string | Node} */
    function beyond(title, some, others) {
      const words = some.filter((trait) => !others.includes(trait)).map((trait) => trait.says).join(" ");
      return words && element("small", `${title}: ${words}`);
    }
    return element("li", element("b", machine.name), ` (${[machine.reality, machine.chipset].filter(Boolean).join(", ")}): `,
      `${alike} of the ${shared} cases that both answered are alike.`, beyond("Only here", traits, theirs),
      beyond("Only there", theirs, traits));
  });
}

/** @param {Result} result @returns {HTMLElement} */
function caseRow({ entry, verdict, reason }) {
  const known = casesById.get(entry.id);
  const row = tableRow(entry.id, verdict, entry.text, `${known ? known.asks : ""} ${reason}`);
  row.className = verdict;
  return row;
}

/** @returns {void} */
function filterCases() {
  const words = caseFilter.value.toLowerCase().split(/[\s*]+/);
  for (const row of byId("cases").querySelectorAll("tr"))
    row.hidden = !words.every((word) => [...row.cells].some((cell) => (cell.textContent || "").toLowerCase().includes(word)));
}

/** @param {Run} run @returns {void} */
function showRun(run) {
  const evidence = evidenceOf(run);
  const results = judgeAll(evidence);
  const traits = traitsOf(evidence);
  const findings = findingItems(results);
  const isEmulated = valueIn(evidence.facts.get("run"), "emulated") === "yes";

  byId("problems").replaceChildren(...run.problems.map((text) => element("p", text)));
  byId("label").textContent = labelOf(run);
  byId("machine").textContent = describeMachine(evidence);
  byId("counts").textContent = `${COUNTED.map(([verdict, words]) =>
    `${results.filter((result) => result.verdict === verdict).length} ${words}`).join(", ")}.`;
  byId("traits").replaceChildren(...traits.map((trait) => element("li", trait.says)));
  byId("times").replaceChildren(...timeRows(run, evidence));
  byId("clock").textContent = !byId("times").children.length ? "This log has no times." :
    isEmulated ? "This is the emulator's clock, and not real time." : "These are medians, by the machine's own timer.";
  byId("nearest").replaceChildren(...nearestItems(evidence, traits));
  byId("invitation").textContent = !findings.length ? "Nowhere, in the cases that it answered." : isEmulated ? "" : data.invitation;
  byId("findings").replaceChildren(...findings);
  byId("cases").replaceChildren(...results.map(caseRow));
  filterCases();
  byId("report").hidden = false;
}

/** @param {string} message @returns {void} */
function refuse(message) {
  byId("problems").replaceChildren(element("p", message));
  byId("report").hidden = byId("runs").hidden = true;
  byId("counts").textContent = "";
}

/** @param {string} name @param {Uint8Array} bytes @returns {void} */
function showFile(name, bytes) {
  /** @type {Run[]} */
  let runs;
  try {
    runs = readRuns(bytes);
  } catch (error) {
    refuse(`${name} ${/** @type {Error} */ (error).message}.`);
    return;
  }
  runChoice.replaceChildren(...runs.map((run, at) => new Option(`${at + 1}: ${labelOf(run)}`)));
  runChoice.selectedIndex = runs.length - 1;
  runChoice.onchange = () => showRun(runs[runChoice.selectedIndex]);
  byId("runs").hidden = runs.length === 1;
  showRun(runs[runs.length - 1]);
}

/** @param {FileList | null} files @returns {void} */
function takeFiles(files) {
  const file = files && files[0];
  if (!file) return;
  if (file.size > FILE_MEBIBYTES_MAX * 2 ** 20) {
    refuse(`${file.name} is larger than ${FILE_MEBIBYTES_MAX} MiB, the limit. Copy PCQUIRKS.LOG out of it.`);
    return;
  }
  file.arrayBuffer().then((buffer) => showFile(file.name, new Uint8Array(buffer)),
    () => refuse(`${file.name} cannot be read. If it is a folder, give the page PCQUIRKS.LOG from it.`));
}

byId("build").textContent = data.build;
fileInput.addEventListener("change", () => takeFiles(fileInput.files));
caseFilter.addEventListener("input", filterCases);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  takeFiles(event.dataTransfer && event.dataTransfer.files);
});
