import { list, path, post } from "../api.js";
import { h, show } from "../dom.js";
import { badge, button, card, field, form, region, table } from "../parts.js";

export function keysCard() {
  const name = h("input", { required: true, maxlength: 200 });
  const role = h("select", {}, h("option", {}, "seller"), h("option", {}, "operator"));
  const secret = h("div", { role: "status" });

  /** @param {ApiKey} key */
  function changed(key) {
    show(secret, key.key && [h("p", {}, `The key of ${key.name}. It is shown only now.`), h("pre", {}, key.key)]);
    return keys.refresh();
  }

  /** @param {string} label @param {ApiKey} key */
  const action = (label, key) =>
    button(
      label,
      () =>
        confirm(`${label} the key of ${key.name}? Its present secret stops working.`) &&
        post(path`keys/${key.id}/${label.toLowerCase()}`).then(changed),
      { "aria-label": `${label} ${key.name}` },
    );

  /** @type {ReturnType<typeof region>} */
  const keys = region(async () =>
    table(
      ["Name", "Role", "Action"],
      (await list("keys")).map((/** @type {ApiKey} */ key) => [
        key.name,
        key.role,
        key.revokedAt ? badge("revoked") : [action("Rotate", key), action("Revoke", key)],
      ]),
      "There are no keys.",
    ),
  );
  return card(
    "Keys",
    keys.element,
    form(
      "Make a key",
      () => post("keys", { name: name.value, role: role.value }).then(changed),
      field("Name", name),
      field("Role", role),
    ),
    secret,
  );
}
