// The pieces that every view is made of.
import { byId, h, show } from "./dom.js";
import { news } from "./events.js";

const REFRESH_PAUSE_MS = 400;
let noticeTimer = 0;

/** @param {unknown} error */
const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {string} text */
export function notify(text) {
  show(byId("notice"), text);
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => show(byId("notice"), null), 8000);
}

/** Runs what a control does, once at a time, and tells of a failure. @param {Element} control @param {() => unknown} act */
async function attempt(control, act) {
  if (control.ariaBusy === "true") return;
  control.ariaBusy = "true";
  try {
    await act();
  } catch (error) {
    notify(messageOf(error));
  }
  control.ariaBusy = null;
}

/** @param {Content} label @param {() => unknown} act @param {Record<string, unknown>} attributes */
export function button(label, act, attributes = {}) {
  const control = h(
    "button",
    { type: "button", "data-focus": attributes["aria-label"] ?? (typeof label === "string" && label), ...attributes },
    label,
  );
  control.addEventListener("click", () => attempt(control, act));
  return control;
}

/** @param {string} label @param {() => unknown} act @param {...Content} fields */
export function form(label, act, ...fields) {
  const submit = h("button", { class: "primary" }, label);
  return h(
    "form",
    {
      class: "row",
      submit: (/** @type {Event} */ event) => {
        event.preventDefault();
        void attempt(submit, act);
      },
    },
    fields,
    submit,
  );
}

/** @param {string} label @param {HTMLElement} control */
export const field = (label, control) => h("label", { class: "field" }, h("span", {}, label), control);

/** @param {string} title @param {...Content} content */
export const card = (title, ...content) => h("section", { class: "card" }, h("h2", {}, title), content);

/** @param {string} title @param {string} lead @param {...Content} controls */
export const heading = (title, lead, ...controls) =>
  h(
    "div",
    { class: "heading" },
    h("div", {}, h("h1", {}, title), h("p", { class: "muted" }, lead)),
    h("div", { class: "row" }, controls),
  );

/** @param {string} status */
export const badge = (status) => h("span", { class: "badge", "data-status": status }, status.replaceAll("-", " "));

/** @param {string} text */
export const empty = (text) => h("p", { class: "empty" }, text);

/** @param {string} label @param {Content} value */
export const figure = (label, value) => h("div", { class: "figure" }, h("strong", {}, value), h("span", {}, label));

/** @param {string[]} headers @param {Content[][]} rows @param {string} whenEmpty */
export function table(headers, rows, whenEmpty) {
  if (rows.length === 0) return empty(whenEmpty);
  const head = h(
    "thead",
    {},
    h(
      "tr",
      {},
      headers.map((header) => h("th", { scope: "col" }, header)),
    ),
  );
  return scroller(
    h(
      "table",
      {},
      head,
      h(
        "tbody",
        {},
        rows.map((row) =>
          h(
            "tr",
            {},
            row.map((cell) => h("td", {}, cell)),
          ),
        ),
      ),
    ),
  );
}

/** @param {Content} content */
export const scroller = (content) => h("div", { class: "scroll", tabindex: 0 }, content);

/**
 * A part of the page that loads its own content, with a loading state and an error state.
 * @param {() => Promise<Content>} load
 * @param {AbortSignal} [live] While this lasts, it reloads whenever the event stream has news.
 */
export function region(load, live) {
  const element = h("div", { class: "region" }, h("p", { class: "loading", role: "status" }, "Loading…"));
  let isLoading = false;
  let isStale = false;
  async function refresh() {
    isStale = true;
    if (isLoading) return;
    isLoading = true;
    while (isStale && !live?.aborted) {
      isStale = false;
      show(
        element,
        await load().catch((error) =>
          h("div", { class: "error", role: "alert" }, h("p", {}, messageOf(error)), button("Try again", refresh)),
        ),
      );
      if (isStale) await new Promise((resolve) => setTimeout(resolve, REFRESH_PAUSE_MS));
    }
    isLoading = false;
  }
  if (live) news.addEventListener("change", refresh, { signal: live });
  queueMicrotask(refresh);
  return { element, refresh };
}

/** For what changes without an event. @param {number} seconds @param {AbortSignal} signal @param {() => unknown} act */
export function every(seconds, signal, act) {
  const timer = setInterval(act, seconds * 1000);
  signal.addEventListener("abort", () => clearInterval(timer));
}

/**
 * A list to pick from. The pick is kept for the session under its name, where other views can set it.
 * @param {string} name @param {() => unknown} onPick
 */
export function picker(name, onPick) {
  const select = h("select", {
    change: () => {
      sessionStorage.setItem(name, select.value);
      onPick();
    },
  });
  let offered = "";
  return {
    element: field(name, select),
    /** @param {[id: string, label: string][]} choices @returns {string} The id picked, or "" if there is none. */
    offer(choices) {
      if (offered !== (offered = JSON.stringify(choices)))
        show(
          select,
          choices.map(([id, label]) => h("option", { value: id }, label)),
        );
      select.value = (choices.find(([id]) => id === sessionStorage.getItem(name)) ?? choices[0])?.[0] ?? "";
      select.disabled = choices.length === 0;
      return select.value;
    },
  };
}
