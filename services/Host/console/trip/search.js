import { get, list, path, post } from "../api.js";
import { h, show } from "../dom.js";
import { addDays, clock, money } from "../format.js";
import { button, card, empty, field, form, region, table } from "../parts.js";
import { coachMap } from "./coach-map.js";

/** @param {(booking: Booking) => unknown} onBooked */
export function searchCard(onBooked) {
  const stations = h("datalist", { id: "stations" });
  const suggest = (/** @type {string} */ text) =>
    get(path`stations?limit=30&name=${text}`).then(
      ({ items }) =>
        show(
          stations,
          items.map((/** @type {{name: string}} */ station) => h("option", { value: station.name })),
        ),
      () => show(stations, null),
    );
  const station = (/** @type {string} */ value) => {
    const input = h("input", { value, required: true, list: "stations", input: () => suggest(input.value) });
    return input;
  };
  const [from, to] = [station("Frankfurt Hbf"), station("München Hbf")];
  const date = h("input", { type: "date", required: true, value: addDays(new Date().toISOString(), 2) });
  const [results, seating] = [h("div"), h("div")];

  /** @param {Journey} journey */
  function choose(journey) {
    const name = h("input", { maxlength: 200, autocomplete: "off" });
    /** @param {string} how @param {string} [seat] */
    async function book(how, seat) {
      const booking = await post("bookings", {
        segments: journey.segments,
        seating: how,
        passengers: [{ name: name.value || undefined, seat }],
      });
      show(results, null);
      show(seating, null);
      await onBooked(booking);
    }
    show(seating, [
      h("h3", {}, `The ${clock(journey.departure)}`),
      h(
        "div",
        { class: "row" },
        field("Passenger (optional)", name),
        button("Go flexible", () => book("flexible"), { class: "primary" }),
        button("Any seat, now", () => book("now")),
      ),
      h(
        "p",
        { class: "muted small" },
        "A flexible ticket has one guaranteed seat, numbered shortly before departure. That lets the train fill to the last seat.",
      ),
      journey.segments.length === 1 && coachMap(journey.segments[0], (seat) => book("chosen", seat)),
    ]);
    name.focus();
  }

  async function search() {
    /** @type {Journey[]} */
    const journeys = await list(path`journeys?from=${from.value}&to=${to.value}&date=${date.value}`, 1);
    if (journeys.length === 0)
      return empty("No train with seats goes there on that day. Pick the stations from the suggestions.");
    return table(
      ["Leaves", "Arrives", "Trains", "Seats left", "Price", "Book"],
      journeys.map((journey) => [
        h("strong", {}, clock(journey.departure)),
        clock(journey.arrival),
        journey.segments.map(
          (segment, i) =>
            `${i ? `, change at ${segment.fromName ?? segment.from} to ` : ""}${segment.name ?? segment.runId}`,
        ),
        journey.available,
        money(journey.price),
        button("Choose", () => choose(journey), { "aria-label": `Choose the ${clock(journey.departure)}` }),
      ]),
      "",
    );
  }

  void suggest("");
  const searchForm = form(
    "Search",
    () => {
      show(seating, null);
      show(results, region(search).element);
    },
    field("From", from),
    field("To", to),
    field("Date", date),
  );
  return card("Find a train", searchForm, stations, results, seating);
}
