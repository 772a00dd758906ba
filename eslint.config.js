import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The folders of src/, lowest first. A folder imports only from those before it. */
const layers = [
  'base',
  'plot',
  'kernels',
  'linalg',
  'lti',
  'conic',
  'sos',
  'formats',
  'identify',
  'specify',
  'synthesize',
  'certify',
  'uncertain',
  'verify',
  'export',
  'workflow',
  'project',
  'service',
  'cli',
];
const lastPureLayer = layers.indexOf('export');

function layerRule(layer, position) {
  const forbidden = [...layers.slice(position + 1).map((name) => `${name}/`), 'index\\.ts$'];
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')})`,
      message: `src/${layer} may import only from the layers below it (docs/architecture.md).`,
    },
  ];
  if (position <= lastPureLayer) {
    patterns.push({
      regex: '^(node:|(fs|path|os|child_process|electron|react|react-dom)($|/))',
      message: `src/${layer} knows nothing of files, Node, Electron or React.`,
    });
  }
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'out', 'demo-output', 'src/kernels/generated'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: [
      'src/**/*.ts',
      'scripts/**/*.ts',
      'bench/**/*.ts',
      'electron/**/*.{ts,cts}',
      'renderer/**/*.{ts,tsx}',
    ],
    // AssemblyScript has its own number types; its compiler checks them.
    ignores: ['src/kernels/assembly/**'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  layers.map(layerRule),
  {
    files: ['src/certify/checker/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^(?!zod$|\\./|\\.\\./\\.\\./base/)',
              message: 'The checker shares no code with the solvers: it imports only from base/.',
            },
          ],
        },
      ],
    },
  },
  {
    files: ['renderer/**/*.{ts,tsx}'],
    extends: [reactHooks.configs.flat.recommended],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex:
                '^(node:|electron$)|/src/(project/|cli/|service/(?!protocol)|workflow/(disk|archive))',
              allowTypeImports: true,
              message: 'The window reaches files and the solver only through commands.',
            },
          ],
        },
      ],
    },
  },
);
