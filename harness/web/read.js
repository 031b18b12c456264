// Finds the runs in a log, a terminal's capture or a raw disk image, as harness/log/ does.

const RECORD_MAX = 200;
const RESENT_MAX = 512;
const RECORD = /^@([1-9]\d{0,5}) ([ -)+-?A-~]+) \*([0-9A-F]{4})/;
// The kinds whose first word is an id.
const NAMED_KINDS = ["fact", "case", "skip", "try", "lost", "measure"];
/** @type {[RegExp, string][]} */
const WRAPPINGS = [
  [/^PK/, "a ZIP archive. Unpack it, and give the page the file inside"],
  [/^(.\x8B|BZh|\xFD7zXZ|\x28\xB5\x2F\xFD|7z\xBC\xAF|Rar!)/, "compressed. Unpack it, and give the page the file inside"],
  [/^(IMD |TD|td|HXC|SCP|86BF)/, "a floppy image with its own wrapping. Convert it to a raw image, or copy PCQUIRKS.LOG out"],
  [/^(\x89PNG|\xFF\xD8\xFF|GIF8)/, "a picture. The page needs PCQUIRKS.LOG from the disk"],
];

/** @param {string} text @returns {number} CRC-16/CCITT-FALSE */
function crcOf(text) {
  let crc = 0xFFFF;
  for (let at = 0; at < text.length; at++) {
    crc ^= text.charCodeAt(at) << 8;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xFFFF;
  }
  return crc;
}

/** @param {string} text @returns {Map<string, string>} */
function valuesOf(text) {
  const values = new Map();
  for (const word of text.split(" ").filter(Boolean)) {
    const [key] = word.split("=", 1);
    if (!values.has(key)) values.set(key, word.slice(key.length + 1));
  }
  return values;
}

/** @param {string} text @returns {Entry | undefined} the sound record that it starts with */
function parseRecord(text) {
  const match = RECORD.exec(text);
  if (!match || match[0].length > RECORD_MAX || crcOf(match[0].slice(0, -6)) !== parseInt(match[3], 16)) return undefined;
  const [kind, ...words] = match[2].split(" ");
  const id = NAMED_KINDS.includes(kind) ? words.shift() || "" : "";
  return { number: Number(match[1]), body: match[2], kind, id, text: words.join(" "), values: valuesOf(words.join(" ")) };
}

/** Undoes what terminals and forums do inside a record. Only the CRC says whether the result is right.
 * @param {string} text @param {string} lineBreak @returns {string} */
function mend(text, lineBreak) {
  return text.replace(new RegExp(`${String.fromCharCode(27)}(\\[[ -?]*|[()])?.`, "g"), "")
    .replace(/&gt;/g, ">").replace(/&lt;/g, "<").replace(/&quot;/g, '"').replace(/&amp;/g, "&")
    .replace(/&nbsp;|\xC2?\xA0|\t/g, " ").replace(/\\([*_])/g, "$1")
    .replace(/[\r\n]+( *[>|] ?)*/g, lineBreak).replace(/[^ -~]/g, "").replace(/ +/g, " ");
}

/** @param {string} text @returns {Entry[]} */
function findRecords(text) {
  const entries = [];
  for (let at = text.indexOf("@"), next; at >= 0; at = next) {
    next = text.indexOf("@", at + 1);
    const piece = text.slice(at, Math.min(next < 0 ? text.length : next, at + 4 * RECORD_MAX));
    const entry = piece.includes("*") && (parseRecord(piece) || parseRecord(mend(piece, "")) || parseRecord(mend(piece, " ")));
    if (entry) entries.push(entry);
  }
  return entries;
}

/** After a reboot, the last records may come a second time.
 * @param {Entry[]} run @param {Entry} entry @returns {boolean} false if it belongs to another run */
function joinRun(run, entry) {
  if (run[run.length - 1].kind === "fatal") {
    if (run.length === 1 || entry.number === 1 || entry.kind === "fatal") return false;
    run.pop();
  }
  const last = run[run.length - 1];
  if (entry.kind === "fatal" && entry.number > 1) return last.kind === "end" || run.push(entry) > 0;
  if (entry.number > last.number) return last.kind !== "end" && run.push(entry) > 0;
  if (entry.kind === "begin" && run.length > 1) return false;
  const place = run.findIndex((other) => other.number >= entry.number);
  if (run[place].number === entry.number) return run[place].body === entry.body;
  if (run.length - place > RESENT_MAX) return false;
  run.splice(place, 0, entry);
  return true;
}

/** @param {Entry[]} entries @returns {Run} */
function finishRun(entries) {
  const last = entries[entries.length - 1];
  const missing = last.number - entries.length;
  const intact = last.kind === "fatal" && last.values.has("intact") ? Number(last.values.get("intact")) : Infinity;
  const problems = [];
  if (missing > 0) problems.push(`${missing} of the run's records ${missing === 1 ? "is" : "are"} missing or damaged.`);
  if (last.kind === "fatal") problems.push(`The run could not go on (${last.text}). \`pcquirks check\` says what to try.`);
  else if (last.kind !== "end") problems.push(`The run is cut short after record ${last.number}. Boot the disk again, and it goes on.`);
  return { entries: entries.filter((entry) => entry.number <= intact), problems };
}

/** @param {string} text the file's bytes @returns {string} why there is no record in them */
function diagnose(text) {
  const wrapping = WRAPPINGS.find(([start]) => start.test(text));
  if (!text) return "is empty";
  if (text.includes("pcquirks log 1")) return "holds no run yet: the disk has not been booted, or was write-protected";
  if (wrapping) return `is ${wrapping[1]}`;
  if (text.slice(510, 512) === "\x55\xAA") return "is a disk image with no log in it";
  if (/@\d+ [a-z]+ /.test(text)) return "has only damaged records";
  if (text.replace(/[ -~\s]/g, "").length * 5 > text.length)
    return "holds no record. If it is a capture, the baud rate was probably wrong: a disk sends 9600 8N1";
  return "holds no record, so it is no pcquirks log";
}

/** A disk's log file lies in one piece, so its sectors can be searched as they are.
 * @param {Uint8Array} bytes @returns {Run[]} It throws an Error that says why, if there is none. */
function readRuns(bytes) {
  const PIECE = 0x4000;
  let text = "";
  for (let at = 0; at < bytes.length; at += PIECE) text += String.fromCharCode(...bytes.subarray(at, at + PIECE));
  /** @type {Entry[][]} */
  const runs = [];
  for (const entry of findRecords(text.replace(/\0+/g, ""))) { // which reads UTF-16 too
    const format = entry.kind === "begin" ? entry.values.get("format") : undefined;
    if (format && format !== "1") throw new Error(`is in log format ${format}, and this page reads format 1`);
    if (!runs.length || !joinRun(runs[runs.length - 1], entry)) runs.push([entry]);
  }
  if (!runs.length) throw new Error(diagnose(text));
  return runs.map(finishRun);
}
