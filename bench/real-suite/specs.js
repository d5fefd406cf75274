// The sample: 20 evenly spaced spec files, in the order of their paths.
const { readdirSync } = require('node:fs');
const { join, sep } = require('node:path');

const COUNT = 20;

exports.sampleSpecs = (directory) => {
  const all = ['packages/ra-core/src', 'packages/ra-ui-materialui/src']
    .flatMap((folder) =>
      readdirSync(join(directory, folder), { recursive: true }).map((name) => `${folder}/${name.split(sep).join('/')}`),
    )
    .filter((path) => /\.spec\.[jt]sx?$/.test(path))
    .sort();
  return Array.from({ length: COUNT }, (_, index) => all[Math.floor((index * all.length) / COUNT)]);
};
