import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["artifacts/", ".wayfare/"] },
  js.configs.recommended,
  { files: ["examples/**", "infra/**"], languageOptions: { globals: globals.node } },
];
