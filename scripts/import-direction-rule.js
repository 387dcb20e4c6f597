const path = require('node:path');

const SRC = path.join(__dirname, '..', 'src');

/** Each layer may import those after it. "index" is src/index.ts, which exports the layers below it. */
const LAYERS = ['cli', 'index', 'server', 'graphql', 'transfer', 'library', 'store', 'model', 'time'];

/** The first name under src/, or ".." for a path outside it. */
function partOf(file) {
  const [first] = path.relative(SRC, file).split(path.sep);
  return first.replace(/\.[jt]s$/, '') || 'index';
}

function violation(from, to) {
  if (from === to) return undefined;
  if (from === 'clinic') return to === 'index' ? undefined : 'clinicUsesIndex';
  if (from === '..') return undefined;
  if (to === 'clinic') return from === 'cli' ? undefined : 'engineUsesClinic';
  if (to === '..') return undefined;
  if (!LAYERS.includes(from) || !LAYERS.includes(to)) return 'unknownLayer';
  return LAYERS.indexOf(from) < LAYERS.indexOf(to) ? undefined : 'upward';
}

/** @type {import('eslint').Rule.RuleModule} */
module.exports = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      upward: `{{from}} may not import {{to}}. Imports run one way: ${LAYERS.join(' -> ')}.`,
      clinicUsesIndex: 'The clinic uses only the public API. Import this from src/index.ts.',
      engineUsesClinic: 'Only src/cli may import the clinic. Pass the model in as an argument.',
      unknownLayer: '{{from}} or {{to}} is not a layer. Add it to scripts/import-direction-rule.js.',
    },
  },
  create(context) {
    const from = partOf(context.filename);
    const check = (node) => {
      if (typeof node.value !== 'string' || !node.value.startsWith('.')) return;
      const to = partOf(path.resolve(path.dirname(context.filename), node.value));
      const messageId = violation(from, to);
      if (messageId) context.report({ node, messageId, data: { from, to } });
    };
    return {
      ':matches(ImportDeclaration, ImportExpression, TSImportType) > Literal.source': check,
      ':matches(ExportNamedDeclaration, ExportAllDeclaration) > Literal.source': check,
    };
  },
};
