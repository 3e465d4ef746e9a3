// Books a seat over HTTP, with types generated from the OpenAPI document. See docs/integration.md.
import type { components, operations } from "../../artifacts/openapi.js";

type Schemas = components["schemas"];

async function call<Answer>(path: string, body?: object): Promise<Answer> {
  const response = await fetch(new URL(path, process.env.WAYFARE_URL), {
    method: body ? "POST" : "GET",
    headers: {
      Authorization: `Bearer ${process.env.WAYFARE_KEY}`,
      "Idempotency-Key": crypto.randomUUID(),
      Prefer: "handling=strict",
    },
    body: JSON.stringify(body),
  });
  if (!response.ok) {
    const problem = (await response.json()) as Schemas["Problem"];
    throw new Error(`${problem.code} (${problem.field ?? "no field"}): ${problem.detail}`);
  }
  return (await response.json()) as Answer;
}

const inTwoDays = new Date(Date.now() + 2 * 86_400_000).toISOString().slice(0, 10);
const search = { from: "FRA", to: "MUC", date: inTwoDays } satisfies operations["getJourneys"]["parameters"]["query"];
const journeys = await call<Schemas["PageOfJourney"]>(`/v1/journeys?${new URLSearchParams(search)}`);

const request: operations["postBookings"]["requestBody"]["content"]["application/json"] = {
  segments: journeys.items[0].segments,
  passengers: [{ place: "window" }],
};
const booking = await call<Schemas["Booking"]>("/v1/bookings", request);

// An answer always has these fields, so none of them needs a check for undefined.
const price = `${(booking.price.amount / 100).toFixed(2)} ${booking.price.currency}`;
console.log(`${booking.status.toUpperCase()}: seat ${booking.tickets[0].seat} for ${price}`);
