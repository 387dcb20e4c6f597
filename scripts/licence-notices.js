const fs = require('node:fs');
const path = require('node:path');

/** The licence of each package that one of these bundled files comes from. Most require that it goes along. */
function licenceNotices(files) {
  const folders = files.map((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0]).filter(Boolean);
  return [...new Set(folders.map(noticeOf))].sort().join(`\n\n${'-'.repeat(80)}\n\n`) + '\n';
}

function noticeOf(folder) {
  const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8').trim();
  const { name, version, license, author, repository } = JSON.parse(read('package.json'));
  const texts = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => read(entry.name));
  const credits = [author?.name ?? author, repository?.url ?? repository].filter(Boolean);
  return [`${name} ${version} (${license})`, ...(texts.length > 0 ? texts : credits)].join('\n\n');
}

module.exports = { licenceNotices };
