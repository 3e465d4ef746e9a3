import { get, list, path, post, Refusal, send } from "../api.js";
import { h } from "../dom.js";
import { clock } from "../format.js";
import { button, card, empty, every, field, form, heading, picker, region } from "../parts.js";
import { changesOf, importCard } from "./changes.js";
import { disruptionsCard, doubtsCard } from "./disruptions.js";

const POLL_STATUS_SECONDS = 15;

/** @param {AbortSignal} signal */
export function timetablesView(signal) {
  const pick = picker("Timetable", () => body.refresh());
  const url = h("input", { type: "url", required: true, size: 40, "data-focus": "url" });
  const body = region(async () => {
    /** @type {Timetable[]} */
    const timetables = await list("timetables");
    const id = pick.offer(timetables.map(({ id, retired }) => [id, retired ? `${id} (retired)` : id]));
    const timetable = timetables.find((known) => known.id === id);
    return [
      timetable ? await details(timetable, url, body.refresh) : empty("No timetable yet. Import one under System."),
      await disruptionsCard(body.refresh),
    ];
  }, signal);
  every(POLL_STATUS_SECONDS, signal, body.refresh);
  return [
    heading("Timetables", "A train keeps its seats and its passengers, whatever its feed does next.", pick.element),
    importCard(() => pick.element.querySelector("select")?.value ?? "", body.refresh),
    body.element,
  ];
}

/** @param {Timetable} timetable @param {HTMLInputElement} url @param {() => unknown} refresh */
async function details(timetable, url, refresh) {
  const { id, trips, firstDate, lastDate, skippedCount, changes, retired } = timetable;
  async function retire() {
    const route = path`timetables/${id}`;
    /** @type {Timetable} */
    const preview = await (await send(`${route}?dryRun=true`, { method: "DELETE" })).json();
    if (!confirm(`Take ${id} off sale? ${preview.changes?.withdrawn} sold runs will be withdrawn.`)) return;
    await send(route, { method: "DELETE" });
    refresh();
  }
  return [
    await doubtsCard(id, refresh),
    card(
      retired ? "Retired" : "Last import",
      h("p", {}, `${trips} trips from ${firstDate} to ${lastDate}; ${skippedCount} skipped.`),
      changes && changesOf(changes),
      !retired && h("div", { class: "row" }, button("Retire", retire, { class: "danger" })),
    ),
    !retired && (await realtimeCard(id, url, refresh)),
  ];
}

/** @param {string} id @param {HTMLInputElement} url @param {() => unknown} refresh */
async function realtimeCard(id, url, refresh) {
  const route = path`timetables/${id}/realtime`;
  /** @type {RealtimeFeedStatus | null} */
  const feed = await get(route).catch((error) => {
    if (error instanceof Refusal && error.status === 404) return null;
    throw error;
  });
  if (!feed)
    return card(
      "Realtime",
      form("Poll", () => post(route, { url: url.value }, "PUT").then(refresh), field("GTFS-Realtime address", url)),
    );

  const applied = feed.appliedAt ? `Last applied at ${clock(feed.appliedAt)} UTC.` : "Nothing applied yet.";
  return card(
    "Realtime",
    h("p", {}, `${new URL(feed.url).host}, every ${feed.intervalSeconds} s. ${applied}`),
    feed.error && h("p", { class: "error" }, feed.error),
    feed.ignoredUpdates > 0 && h("p", { class: "muted" }, `${feed.ignoredUpdates} updates could not be used.`),
    h(
      "div",
      { class: "row" },
      button("Stop polling", () => send(route, { method: "DELETE" }).then(refresh)),
    ),
  );
}
