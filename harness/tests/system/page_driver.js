// Added to pcquirks.html by owner.sh, after a list of files. It gives each to the page as a user would, and writes down what
// the page then shows.
/* global files */
"use strict";

const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);

function give(name, base64) {
  const transfer = new DataTransfer();
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  // A real read ends after the browser has dumped the page.
  File.prototype.arrayBuffer = () => Promise.resolve(bytes.buffer);
  transfer.items.add(new File([bytes], name));
  const input = document.querySelector("input[type=file]");
  input.files = transfer.files;
  input.dispatchEvent(new Event("change"));
}

async function tryEach() {
  const lines = [];
  for (const [name, base64] of files) {
    await give(name, base64);
    const add = (what, list) => list.forEach((text) => lines.push(`${name} ${what} ${text}`));
    add("problem", texts("#problems p"));
    if (document.getElementById("report").hidden) continue;
    add("label", texts("#label"));
    add("counts", texts("#counts"));
    add("trait", texts("#traits li"));
    add("time", [...document.querySelectorAll("#times tr")].map((row) => `${row.cells[0].textContent}: ${row.cells[1].textContent}`));
    add("near", texts("#nearest li").map((text) => text.replace(/ \(.*?\): (\d+ of the \d+).*/, " $1")));
    add("case", [...document.querySelectorAll("#cases tr")].map((row) => `${row.cells[0].textContent} ${row.cells[1].textContent}`));
    add("images", [document.images.length]);
  }
  document.body.textContent = `\n${lines.map((line) => `=${encodeURIComponent(line)}`).join("\n")}\n`;
}
tryEach();
