import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["artifacts/", ".wayfare/"] },
  js.configs.recommended,
  {
    files: ["services/Host/console/**"],
    languageOptions: { globals: { ...globals.browser, L: "readonly", Scalar: "readonly" } },
    rules: { "no-restricted-properties": ["error", { property: "innerHTML" }] },
  },
  { files: ["examples/**", "infra/**"], languageOptions: { globals: globals.node } },
];
