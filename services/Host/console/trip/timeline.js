import { svg } from "../dom.js";
import { clockLike } from "../format.js";
import { scroller } from "../parts.js";

const [WIDTH, LEFT, ROW, HOUR_MS] = [1100, 70, 30, 3_600_000];

/**
 * The train, the ride and day one on one axis. The axis follows the timetable, so a delay visibly moves the bars.
 * @param {Booking} booking @param {number} delayMinutes @param {Order | undefined} order @param {TourDay | undefined} firstDay
 */
export function timeline(booking, delayMinutes, order, firstDay) {
  const planned = Date.parse(booking.arrival) - delayMinutes * 60_000;
  const start = Math.floor(planned / HOUR_MS - 2) * HOUR_MS;
  const hours = 11;
  const xOf = (/** @type {number} */ ms) =>
    LEFT + (WIDTH - LEFT - 24) * Math.min(1, Math.max(0, (ms - start) / (hours * HOUR_MS)));

  /** @param {number} row @param {string} kind @param {string} from @param {string} until @param {string} name */
  function bar(row, kind, from, until, name) {
    const [x, right] = [xOf(Date.parse(from)), xOf(Date.parse(until))];
    return (
      right > x &&
      svg(
        "g",
        {},
        svg(
          "rect",
          { class: kind, x, y: 26 + row * ROW, width: Math.max(5, right - x - 1), height: 22, rx: 4 },
          svg("title", {}, name),
        ),
        name.length * 6.6 < right - x - 10 && svg("text", { class: "on-bar", x: x + 6, y: 41 + row * ROW }, name),
      )
    );
  }

  return scroller(
    svg(
      "svg",
      {
        class: "chart",
        viewBox: `0 0 ${WIDTH} ${30 + 3 * ROW}`,
        role: "img",
        "aria-label": "The train, the taxi and the first day along the clock",
      },
      Array.from({ length: hours + 1 }, (_, hour) => start + hour * HOUR_MS).map((ms) => [
        svg("path", { class: "grid", d: `M${xOf(ms)} 18V${26 + 3 * ROW}` }),
        svg(
          "text",
          { x: xOf(ms), y: 12, "text-anchor": "middle" },
          clockLike(new Date(ms).toISOString(), booking.arrival),
        ),
      ]),
      ["Train", "Taxi", "Day one"].map((name, row) => svg("text", { x: 0, y: 41 + row * ROW }, name)),
      booking.segments.map((segment) =>
        bar(0, "train", segment.departure, segment.arrival, `${segment.from} → ${segment.to}`),
      ),
      bar(0, "delay", new Date(planned).toISOString(), booking.arrival, `+${delayMinutes} min`),
      order?.pickupAt && order.dropoffAt && bar(1, "ride", order.pickupAt, order.dropoffAt, "Ride"),
      firstDay?.lunch && bar(2, "idle", firstDay.lunch.start, firstDay.lunch.end, "Lunch"),
      firstDay?.visits.map((visit) => bar(2, "tour", visit.start, visit.leave, visit.name)),
    ),
  );
}
