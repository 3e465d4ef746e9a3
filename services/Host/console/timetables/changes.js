// What a new version of a timetable means for the runs that are sold.
import { path, upload } from "../api.js";
import { h, show } from "../dom.js";
import { badge, button, card, field, figure, form, table } from "../parts.js";

const MAX_ROWS = 50;

/** @param {TimetableChanges} changes */
export const changesOf = (changes) => [
  h(
    "div",
    { class: "figures" },
    figure(`of ${changes.soldRuns} sold runs renumbered`, changes.renumbered),
    figure("retimed", changes.retimed),
    figure("withdrawn", changes.withdrawn),
    figure("in doubt", changes.inDoubt),
  ),
  table(
    ["Run", "Train", "Change", "Trips now", "Tickets"],
    changes.runs
      .slice(0, MAX_ROWS)
      .map((run) => [run.runId, run.name ?? "–", badge(run.change), run.trips.join(", ") || "–", run.tickets]),
    "No sold run changes.",
  ),
];

/** @param {() => string} pickedId @param {() => unknown} refresh */
export function importCard(pickedId, refresh) {
  const outcome = h("div", { role: "status" });
  const file = h("input", { type: "file", required: true });
  const shift = h("input", { type: "checkbox" });

  async function preview() {
    const id = pickedId();
    const zip = /** @type {File} */ (file.files?.[0]);
    const route = path`timetables?id=${id}&shift=${String(shift.checked)}`;
    async function apply() {
      await upload("POST", route, zip, () => {});
      show(outcome, h("p", {}, `The new version of ${id} is on sale.`));
      refresh();
    }

    show(outcome, h("p", { class: "muted" }, "Comparing…"));
    try {
      /** @type {Timetable} */
      const next = await upload("POST", `${route}&dryRun=true`, zip, () => {});
      show(outcome, [
        h("p", {}, `${next.trips} trips from ${next.firstDate} to ${next.lastDate}. Nothing has changed yet.`),
        next.changes && changesOf(next.changes),
        button(`Import into ${id}`, apply, { class: "primary" }),
      ]);
    } catch (error) {
      show(outcome, h("p", { class: "error" }, /** @type {Error} */ (error).message));
    }
  }

  return card("A new version", form("Preview", preview, field("File", file), field("Shift to today", shift)), outcome);
}
