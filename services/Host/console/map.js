import { get, list, path } from "./api.js";
import { h } from "./dom.js";
import { metersBetween } from "./format.js";
import { empty } from "./parts.js";

const CITY_RADIUS_METERS = 40_000;

/** @param {Place} place @returns {[number, number]} */
const pointOf = (place) => [place.lat, place.lon];

/** The loaded city in which a place lies. @param {Place | null | undefined} place @returns {Promise<City | undefined>} */
export async function cityAt(place) {
  const metersTo = (/** @type {City} */ city) => (place && city.centre ? metersBetween(place, city.centre) : Infinity);
  return (await list("cities"))
    .filter((city) => metersTo(city) < CITY_RADIUS_METERS)
    .sort((a, b) => metersTo(a) - metersTo(b))[0];
}

/**
 * @typedef {{at: Place, label: string, title: string, kind: string}} Mark
 * @typedef {{path: Place[], kind: string}} Line
 */

/** A map that needs no map server: it draws the city's own streets and sights. @param {AbortSignal} signal */
export function createMap(signal) {
  if (typeof L === "undefined")
    return {
      element: empty("This build has no map, because neither npm nor libjs-leaflet was there when it was built."),
      draw() {},
    };
  const canvas = h("div", { class: "map", role: "region", "aria-label": "Map" });
  const caption = h("p", { class: "muted small" });
  const map = L.map(canvas, { zoomSnap: 0.25, scrollWheelZoom: false, zoomAnimation: false, maxZoom: 19 });
  const backdrop = L.layerGroup().addTo(map);
  const content = L.layerGroup().addTo(map);
  const painter = L.canvas({ pane: "tilePane" });
  let framedFor = "";
  let cityId = "";
  let frame = () => {};
  map.attributionControl.setPrefix("Leaflet");
  L.control.scale({ imperial: false }).addTo(map);
  new ResizeObserver(() => signal.aborted || frame()).observe(canvas);
  void fetch("/console/settings.json")
    .then((response) => response.json())
    .then(({ tileUrl }) => tileUrl && L.tileLayer(tileUrl).addTo(map));
  signal.addEventListener("abort", () => map.remove());

  /** @param {Place} place */
  async function drawCityAt(place) {
    const city = await cityAt(place);
    if (signal.aborted || cityId === (cityId = city?.id ?? "")) return;
    backdrop.clearLayers();
    if (!city) return;
    caption.textContent = city.streetCount
      ? "Streets © OpenStreetMap contributors. Grey dots are sights."
      : "Grey dots are sights. Import an OpenStreetMap extract under System to see streets.";
    const [sights, streets] = await Promise.all([
      list(path`cities/${city.id}/sights`, 1),
      city.streetCount ? get(path`cities/${city.id}/streets` + "?paths=false") : null,
    ]);
    if (signal.aborted || cityId !== city.id) return;
    const credits = new Set(/** @type {Sight[]} */ (sights).flatMap((sight) => sight.attribution ?? []));
    if (credits.size > 0) caption.append(` Sights: ${[...credits].join("; ")}.`);
    if (streets)
      L.geoJSON(streets, { style: { color: "#c3c9c4", weight: 1.5, renderer: painter, interactive: false } }).addTo(
        backdrop,
      );
    for (const sight of /** @type {Sight[]} */ (sights)) {
      if (sight.onRequest) continue;
      L.circleMarker(pointOf(sight.position), { radius: 3.5, className: "sight" })
        .bindTooltip(h("span", {}, sight.name))
        .addTo(backdrop);
    }
  }

  return {
    element: h("div", {}, canvas, caption),
    /** @param {string} subject The view is fitted anew only when this changes. @param {Mark[]} marks @param {Line[]} lines */
    draw(subject, marks, lines) {
      if (signal.aborted) return;
      content.clearLayers();
      if (marks.length > 0 && framedFor !== (framedFor = subject)) {
        frame = () =>
          canvas.clientWidth &&
          map.invalidateSize().fitBounds(
            marks.map((mark) => pointOf(mark.at)),
            { padding: [36, 36], maxZoom: 16, animate: false },
          );
        frame();
        drawCityAt(marks[0].at).catch(() => (caption.textContent = "The city could not be loaded."));
      }
      for (const line of lines)
        L.polyline(line.path.map(pointOf), { className: `line ${line.kind}`, interactive: false }).addTo(content);
      for (const mark of marks) {
        const icon = L.divIcon({ html: h("span", {}, mark.label), className: `mark ${mark.kind}`, iconSize: [24, 24] });
        L.marker(pointOf(mark.at), { icon, title: mark.title, keyboard: false }).addTo(content);
      }
    },
  };
}
