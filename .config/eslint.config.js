import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';

const SOURCE = ['core/**/*.ts', 'electron/**/*.ts', 'renderer/**/*.{ts,vue}'];
const PLATFORM_FREE = ['core/{geometry,gcode,drawing,machine,planner,methods,control,jobs,tools,macros}/**/*.ts'];

export default typescript.config(
  { ignores: ['dist/', 'release/', 'resources/ethercat-bridge/', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/essential'],
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { rules: { eqeqeq: 'error', 'vue/no-v-html': 'error' } },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  {
    files: SOURCE,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // Imports are dependency-cruiser's job; this closes the other way in. Time is injected, so no clocks either.
    files: PLATFORM_FREE,
    rules: {
      'no-restricted-globals': [
        'error',
        'process',
        'Buffer',
        'window',
        'document',
        'performance',
        'Date',
        'setTimeout',
      ],
    },
  },
);
