import { get, path, post } from "../api.js";
import { clock, day } from "../format.js";
import { button, card, table } from "../parts.js";

/** Other trains for a journey that the railway has broken; nothing for one that is whole. @param {Booking} booking */
export async function alternativesCard(booking) {
  const disruption = booking.segments.find((segment) => segment.disruption)?.disruption;
  if (booking.status !== "confirmed" || (!disruption && booking.segments.length === 1)) return null;

  /** @type {Journey[]} */
  const journeys = (await get(path`bookings/${booking.id}/alternatives`)).items;
  if (!disruption && journeys.length === 0) return null;

  const rows = journeys.map(({ segments, departure, arrival }) => [
    `${day(departure)} ${clock(departure)}`,
    clock(arrival),
    segments.map((segment) => segment.name ?? segment.runId).join(", "),
    button("Take it", () => post(path`bookings/${booking.id}/exchange`, { segments })),
  ]);
  return card(
    `Other trains at no extra cost (${(disruption ?? "connection-broken").replaceAll("-", " ")})`,
    table(["Leaves", "Arrives", "Trains", ""], rows, "No other train has seats. Cancelling refunds the fare."),
  );
}
