// The runs that need an operator's eye.
import { list, path, post } from "../api.js";
import { h } from "../dom.js";
import { clock, day } from "../format.js";
import { badge, button, card, table } from "../parts.js";

const MAX_ROWS = 200;

/** @param {RunCall} stop */
const nameOf = (stop) => stop.name ?? stop.station;

/** @param {Run} run */
function describe(run) {
  const first = run.stops[0];
  const last = run.stops[run.stops.length - 1];
  const route = `${day(first.departure)} ${clock(first.departure)} ${nameOf(first)} → ${nameOf(last)}`;
  return [h("div", {}, `${run.name ?? ""} ${route}`), h("div", { class: "muted small" }, run.id)];
}

/** @param {string} timetableId @param {() => unknown} refresh */
export async function doubtsCard(timetableId, refresh) {
  /** @type {RunDoubt[]} */
  const doubts = await list(path`timetables/${timetableId}/doubts`, 1);
  const rows = doubts.slice(0, MAX_ROWS).map(({ run, other, clashingSeats }) => {
    const decide = (/** @type {string} */ decision) =>
      post(path`runs/${run.id}/${decision}`, { runId: other.id }).then(refresh);
    return [
      describe(run),
      describe(other),
      clashingSeats.map((clash) => clash.seat).join(", ") || "none",
      h(
        "div",
        { class: "row" },
        button("One train", () => decide("link")),
        button("Two trains", () => decide("split")),
      ),
    ];
  });
  return (
    rows.length > 0 &&
    card("Off sale until you decide", table(["Sold run", "May be the same as", "Seats sold twice", ""], rows, ""))
  );
}

/** @param {() => unknown} refresh */
export async function disruptionsCard(refresh) {
  /** @type {Run[]} */
  const runs = await list("runs?disrupted=true", 1);
  const rows = runs.slice(0, MAX_ROWS).map((run) => {
    const skipped = run.stops.filter((stop) => stop.skipped).map(nameOf);
    const overrule = () => post(path`runs/${run.id}/realtime`, { ignore: !run.ignoresRealtime }, "PUT").then(refresh);
    const mayOverrule = run.status === "on-sale" || run.reason === "cancelled-in-feed";
    return [
      describe(run),
      badge(run.reason ?? run.status),
      `${Math.max(...run.stops.map((stop) => stop.departureDelayMinutes ?? stop.delayMinutes))} min`,
      skipped.join(", ") || "–",
      mayOverrule && button(run.ignoresRealtime ? "Follow the feed" : "Ignore the feed", overrule),
    ];
  });
  return card("Disruptions", table(["Run", "Status", "Late by", "Skips", ""], rows, "Every train runs as planned."));
}
