// It is copied to where .ci/run installs eslint, to find these.
import js from "@eslint/js";
import globals from "globals";

export default [js.configs.recommended, { files: ["**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } }];
