import { execFileSync } from 'node:child_process';

export const buildWeb = () => execFileSync(process.execPath, [require.resolve('../../scripts/build-web.js')]);
