const { createRequire } = require('node:module');
const { join } = require('node:path');
const { serve } = require('./io.cjs');

const babel = createRequire(join(process.cwd(), 'index.js'))('@babel/core');

function compile({ code, filename, runs }) {
  try {
    return runs.reduce(
      (text, options) =>
        babel.transformSync(text, { filename, babelrc: false, configFile: false, highlightCode: false, ...options })
          .code,
      code,
    );
  } catch (error) {
    return `throw new Error(${JSON.stringify(error.message)});`;
  }
}

serve((jobs) => ({ version: babel.version, outputs: jobs.map(compile) }));
