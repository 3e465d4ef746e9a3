/** The time of day as the answer gave it, which is local to the train or city. @param {string} instant */
export const clock = (instant) => instant.slice(11, 16);

/** The time of day of an instant, in the offset of another. @param {string} instant @param {string} like */
export function clockLike(instant, like) {
  const offsetMs = Date.parse(`${like.slice(0, 19)}Z`) - Date.parse(like);
  return clock(new Date(Date.parse(instant) + offsetMs + 999).toISOString());
}

/** @param {string} instant */
export const day = (instant) =>
  new Date(`${instant.slice(0, 10)}T12:00Z`).toLocaleDateString("en-GB", {
    weekday: "short",
    day: "numeric",
    month: "short",
    timeZone: "UTC",
  });

/** @param {string} date @param {number} days */
export const addDays = (date, days) =>
  new Date(Date.parse(date.slice(0, 10)) + days * 86_400_000).toISOString().slice(0, 10);

/** @param {Money} price */
export function money({ amount, currency }) {
  const format = new Intl.NumberFormat("en-GB", { style: "currency", currency });
  return format.format(amount / 10 ** (format.resolvedOptions().maximumFractionDigits ?? 2));
}

/** @param {number | null} seconds */
export const duration = (seconds) =>
  seconds === null ? "–" : seconds < 120 ? `${Math.round(seconds)} s` : `${Math.round(seconds / 60)} min`;

/** Ids begin with their time, so the end tells them apart. @param {string} id */
export const shortId = (id) => `#${id.slice(-12, -4)}`;

/** Close enough within a city. @param {Place} a @param {Place} b */
export const metersBetween = (a, b) =>
  111_200 * Math.hypot(a.lat - b.lat, (a.lon - b.lon) * Math.cos((a.lat * Math.PI) / 180));
