import { transformSync } from '@babel/core';

export const minify = (code) => transformSync(code, { babelrc: false, configFile: false, minified: true }).code;
