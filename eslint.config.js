import js from "@eslint/js";
import playwright from "eslint-plugin-playwright";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["target", "end2end/test-results", "end2end/playwright-report"]),
  globalIgnores(["integrations/power-apps/{out,controls/*/generated,controls/Library/libs}"]),
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["app/js/**", "public/**", "crates/sandbox/hosts/**", "scripts/lib/reload.js"], languageOptions: { globals: globals.browser } },
  { files: ["editor/**/*.ts", "integrations/**/*.ts", "public/*.ts"], extends: [typescript.configs.strict] },
  { files: ["fuzz/*.js", "integrations/power-apps/scripts/**", "scripts/lib/notices.js"], languageOptions: { globals: globals.node } },
  { files: ["app/js/head.js"], languageOptions: { sourceType: "script" } },
  { files: ["crates/*/tests/**/*.js"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  {
    files: ["end2end/**"],
    // Tests run in Node.js and hand functions to the browser.
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    // Playwright reads a fixture's needs from its first parameter, which may name none.
    rules: { "no-empty-pattern": ["error", { allowObjectPatternsAsParameters: true }] },
  },
  {
    files: ["end2end/**/*.spec.js"],
    extends: [playwright.configs["flat/recommended"]],
  },
);
