import js from "@eslint/js";
import globals from "globals";

import tsconfig from "./tsconfig.json" with { type: "json" };

export default [
  // tsconfig.json excludes the plain scripts that are joined into one and share their names. Add nothing to that list.
  { ignores: [...tsconfig.exclude, ".*/", "build/", "dist/"] },
  js.configs.recommended,
  {
    languageOptions: { sourceType: "module", globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "A user's text must stay text, so write it with textContent.",
        })),
      ],
    },
  },
];
