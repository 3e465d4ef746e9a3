import { svg } from "../dom.js";
import { scroller } from "../parts.js";

const [LEFT, TOP, LOAD_HEIGHT] = [70, 130, 44];

/** Seats that are sold, then flexible tickets stacked as tightly as they go. @param {RunTicket[]} tickets */
function rowsOf(tickets) {
  const seats = [...new Set(tickets.flatMap((ticket) => ticket.seat ?? []))].sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true }),
  );
  const rows = seats.map((seat) => ({ label: seat, tickets: tickets.filter((ticket) => ticket.seat === seat) }));
  /** @type {RunTicket[][]} */
  const stacks = [];
  for (const ticket of tickets.filter(({ seat }) => seat === null).sort((a, b) => a.fromCall - b.fromCall)) {
    const free = stacks.find((stack) => stack[stack.length - 1].toCall <= ticket.fromCall);
    if (free) free.push(ticket);
    else stacks.push([ticket]);
  }
  return [...rows, ...stacks.map((stack) => ({ label: "flexible", tickets: stack }))];
}

/** @param {Run} run @param {RunLoad} load @param {RunTicket[]} tickets @param {Set<string>} held */
export function seatChart(run, load, tickets, held) {
  const rows = rowsOf(tickets);
  const [legWidth, rowHeight] = [Math.max(44, 930 / load.legs.length), rows.length > 60 ? 5 : 16];
  const [width, bottom] = [LEFT + load.legs.length * legWidth + 100, TOP + Math.max(1, rows.length) * rowHeight];
  const xOf = (/** @type {number} */ stop) => LEFT + stop * legWidth;
  const chart = svg(
    "svg",
    {
      class: "chart",
      viewBox: `0 0 ${width} ${bottom + 6}`,
      role: "img",
      "aria-label": `${tickets.length} tickets on ${rows.length} seats`,
    },
    run.stops.map((stop, i) => [
      svg("path", { class: "grid", d: `M${xOf(i)} ${TOP - LOAD_HEIGHT - 22}V${bottom}` }),
      svg(
        "text",
        {
          x: xOf(i),
          y: TOP - LOAD_HEIGHT - 28,
          transform: `rotate(${legWidth < 130 ? -30 : 0} ${xOf(i)} ${TOP - LOAD_HEIGHT - 28})`,
        },
        (stop.name ?? stop.station).slice(0, 17),
      ),
    ]),
    svg("text", { x: 0, y: TOP - 30 }, "Load"),
    load.legs.map((leg, i) => {
      const height = Math.max(1, (LOAD_HEIGHT * leg.tickets) / Math.max(1, leg.seats));
      return [
        svg("rect", {
          class: "track",
          x: xOf(i) + 2,
          y: TOP - 14 - LOAD_HEIGHT,
          width: legWidth - 4,
          height: LOAD_HEIGHT,
        }),
        svg("rect", { class: "load", x: xOf(i) + 2, y: TOP - 14 - height, width: legWidth - 4, height }),
        svg(
          "text",
          { x: xOf(i + 0.5), y: TOP - 32, "text-anchor": "middle" },
          legWidth > 80 ? `${leg.tickets} of ${leg.seats}` : leg.tickets,
        ),
      ];
    }),
    rows.map((row, i) => [
      i % Math.ceil(15 / rowHeight) === 0 && svg("text", { x: 0, y: TOP + i * rowHeight + 11 }, row.label),
      row.tickets.map((ticket) =>
        svg(
          "rect",
          {
            class: ticket.seat === null ? "flexible" : held.has(ticket.id) ? "ride" : "train",
            x: xOf(ticket.fromCall) + 2,
            y: TOP + i * rowHeight,
            width: (ticket.toCall - ticket.fromCall) * legWidth - 4,
            height: rowHeight * 0.8,
            rx: 3,
          },
          svg("title", {}, ticket.id),
        ),
      ),
    ]),
  );
  return scroller(chart);
}
