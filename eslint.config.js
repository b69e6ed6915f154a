import js from "@eslint/js";
import globals from "globals";

const markupFromText = ["inner", "outer", "insertAdjacent"].map((prefix) => ({ property: `${prefix}HTML` }));

export default [
  { ignores: ["dist", "target"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-restricted-properties": ["error", ...markupFromText] } },
  { files: ["www/**"], languageOptions: { globals: { ...globals.browser, glue: "readonly", BUILD: "readonly" } } },
  {
    files: ["tests/**", "benches/**", "examples/**"],
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
  },
];
