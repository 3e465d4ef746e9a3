import { get, path } from "../api.js";
import { h, show } from "../dom.js";
import { button, field, region, scroller } from "../parts.js";

/** One coach at a time, seen from above with the train running across the page. @param {Segment} segment @param {(seat: string) => unknown} onPick */
export function coachMap(segment, onPick) {
  return region(async () => {
    /** @type {{coaches: MapCoach[]}} */
    const { coaches } = await get(
      path`runs/${segment.runId}/seats?from=${segment.from}&to=${segment.to}&fromCall=${segment.fromCall}`,
    );
    const floor = h("div");
    const draw = () => show(floor, scroller(floorOf(coaches[select.selectedIndex], onPick)));
    const select = h(
      "select",
      { change: draw },
      coaches.map((coach) =>
        h(
          "option",
          {},
          `${coach.number}, ${coach.class === 1 ? "first" : "second"} class${coach.quiet ? ", quiet" : ""}`,
        ),
      ),
    );
    select.selectedIndex = Math.max(
      0,
      coaches.findIndex((coach) => coach.class === 2),
    );
    draw();
    return [h("div", { class: "row" }, field("Or pick a seat in coach", select)), floor];
  }).element;
}

/** @param {MapCoach} coach @param {(seat: string) => unknown} onPick */
function floorOf(coach, onPick) {
  const aisleAfter = Math.ceil(coach.seatsPerRow / 2);
  return h(
    "div",
    { class: "coach" },
    coach.seats.map((seat) => {
      const control = button(
        seat.isWheelchairPlace ? "♿" : seat.seat.slice(coach.number.length + 1),
        () => onPick(seat.seat),
        {
          class: "seat",
          disabled: !seat.isOpen || seat.isWheelchairPlace,
          "aria-label": `Seat ${seat.seat}${seat.isWindow ? ", window" : ""}${seat.isWheelchairPlace ? ", wheelchair place" : ""}`,
        },
      );
      control.style.gridArea = `${seat.column + (seat.column > aisleAfter ? 1 : 0)} / ${seat.row}`;
      return control;
    }),
  );
}
