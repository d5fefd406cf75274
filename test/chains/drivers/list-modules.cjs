const { writeFileSync } = require('node:fs');

// The bundle itself would not show whether an import was split, since tree shaking may give the same one.
module.exports = (file) => ({
  apply(compiler) {
    compiler.hooks.thisCompilation.tap('list-modules', (compilation) => {
      compilation.hooks.finishModules.tap('list-modules', (modules) => {
        const paths = [...modules].map((module) => module.resource || module.request || '');
        const names = paths.map((path) => path.replace(/\\/g, '/').split('node_modules/').pop());
        writeFileSync(file, JSON.stringify([...new Set(names)].sort()));
      });
    });
  },
});
