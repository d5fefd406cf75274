const { transformSync } = require('@babel/core');
const onDemand = require('..');

const options = { libraryName: 'antd', style: 'css' };
const before = "import { Button } from 'antd';\nf(Button);";
const after = transformSync(before, { babelrc: false, configFile: false, plugins: [[onDemand, options]] }).code;

console.log(`// Options: ${JSON.stringify(options)}\n\n// Before\n${before}\n\n// After\n${after}`);
