import { get, path, post, send } from "../api.js";
import { h, show } from "../dom.js";
import { button, card, field, form, notify, table } from "../parts.js";

/** Lets an operator change or close a sight, and delete a city. */
export function citiesCard() {
  const city = h("input", { required: true, size: 10 });
  const name = h("input", { size: 16 });
  const found = h("div", {});

  async function search() {
    const cityId = city.value;
    /** @type {Sight[]} */
    const sights = (await get(path`cities/${cityId}/sights?limit=20&name=${name.value}`)).items;
    const rows = sights.map((sight) => rowOf(cityId, sight, search));
    const credits = new Set(sights.flatMap((sight) => sight.attribution ?? []));
    show(found, [
      table(["Sight", "Opening hours", "Change"], rows, "No sight has that name."),
      h("p", { class: "muted small" }, [...credits].join("; ")),
    ]);
  }

  async function deleteCity() {
    if (!city.reportValidity() || !confirm(`Delete ${city.value} and all its tours for good?`)) return;
    await send(path`cities/${city.value}?withTours=true`, { method: "DELETE" });
    show(found, null);
    notify(`${city.value} is deleted.`);
  }

  return card(
    "Sights and cities",
    form("Find sights", search, field("City", city), field("Part of a name", name)),
    found,
    button("Delete the city", deleteCity),
  );
}

/** @param {string} cityId @param {Sight} sight @param {() => unknown} refresh */
function rowOf(cityId, sight, refresh) {
  const route = path`cities/${cityId}/sights/${sight.id}/change`;
  const change = (/** @type {object} */ fields) => post(route, { ...sight.change, ...fields }, "PUT").then(refresh);
  const hours = h("input", { value: sight.openingHours, "aria-label": `Opening hours of ${sight.name}` });
  return [
    sight.name,
    hours,
    h(
      "div",
      { class: "row" },
      button("Save hours", () => change({ openingHours: hours.value })),
      sight.change?.closed ? "Closed" : button("Close", () => change({ closed: true })),
      sight.change ? button("Undo", () => send(route, { method: "DELETE" }).then(refresh)) : null,
    ),
  ];
}
