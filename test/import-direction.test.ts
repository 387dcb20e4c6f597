import path from 'node:path';
import { RuleTester } from 'eslint';
import rule from '../scripts/import-direction-rule';

const within = (file: string, code: string) => ({ filename: path.join(__dirname, '../src', file), code });
const refused = (file: string, code: string, messageId: string) => ({
  ...within(file, code),
  name: `${file}: ${code}`,
  errors: [{ messageId }],
});

new RuleTester().run('import-direction', rule, {
  valid: [
    within('server/embedded/a.js', "import '../../store/b'"),
    within('store/a.js', "import 'graphql'"),
    within('cli/a.js', "import '../clinic/b'"),
    within('clinic/a.js', "import '../index'; import '..'; import './b'"),
    within('index.js', "export { b } from './server/b'"),
  ],
  invalid: [
    refused('store/a.js', "import '../library/b'", 'upward'),
    refused('time/deep/a.js', "export { b } from '../../model/b'", 'upward'),
    refused('server/a.js', "import('../index')", 'upward'),
    refused('clinic/a.js', "import '../model/b'", 'clinicUsesIndex'),
    refused('index.js', "export * from './clinic/b'", 'engineUsesClinic'),
    refused('store/a.js', "import '../utils'", 'unknownLayer'),
  ],
});
