import { get, session } from "./api.js";
import { byId, h, show } from "./dom.js";
import { followEvents } from "./events.js";
import { card, field, form } from "./parts.js";
import { dispatchView } from "./dispatch/view.js";
import { seatsView } from "./seats/view.js";
import { systemView } from "./system/view.js";
import { timetablesView } from "./timetables/view.js";
import { toursView } from "./tours/view.js";
import { tripView } from "./trip/view.js";

/** @type {Map<string, (signal: AbortSignal) => Content>} */
const views = new Map([
  ["#trip", tripView],
  ["#seats", seatsView],
  ["#timetables", timetablesView],
  ["#tours", toursView],
  ["#dispatch", dispatchView],
  ["#system", systemView],
]);
let viewLife = new AbortController();
let sessionLife = new AbortController();

function signInView() {
  const key = h("input", { type: "password", required: true, autocomplete: "off", autofocus: true });
  async function signIn() {
    session.key = key.value.trim();
    await get("bookings?limit=1").catch((error) => {
      session.key = null;
      throw error;
    });
    start();
  }
  return h(
    "div",
    { class: "welcome" },
    card(
      "One booking, three services",
      h(
        "p",
        {},
        "Wayfare sells the train seat, sends the taxi and plans the sightseeing. When the train is late, the other two move by themselves.",
      ),
      form("Open the console", signIn, field("Key", key)),
      h("p", { class: "muted small" }, "Use the key that was printed at the start. It stays in this tab."),
    ),
  );
}

function showView() {
  viewLife.abort();
  viewLife = new AbortController();
  const name = views.has(location.hash) ? location.hash : "#trip";
  for (const link of document.querySelectorAll("nav a"))
    link.ariaCurrent = session.key && link.getAttribute("href") === name ? "page" : null;
  show(byId("view"), session.key ? views.get(name)?.(viewLife.signal) : signInView());
}

function start() {
  sessionLife.abort();
  sessionLife = new AbortController();
  byId("sign-out").hidden = !session.key;
  const link = byId("link");
  show(link, null);
  if (session.key)
    void followEvents(sessionLife.signal, (isLive) => {
      show(link, isLive ? "Live" : "Reconnecting…");
      link.classList.toggle("is-live", isLive);
    });
  showView();
}

byId("sign-out").addEventListener("click", () => {
  session.key = null;
  start();
});
addEventListener("hashchange", () => {
  showView();
  byId("view").focus({ preventScroll: true });
});
start();
