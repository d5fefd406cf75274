const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { gunzipSync } = require('node:zlib');

/** The demos of Ant Design's documentation (MIT), as @ant-design/cli ships them. */
exports.antdDemos = (version) => {
  const data = join(__dirname, '../packages/peers/node_modules/@ant-design/cli/data', `v${version}.json.gz`);
  const { components } = JSON.parse(gunzipSync(readFileSync(data)));
  return components
    .flatMap(({ name, demos = [] }) => demos.map((demo, index) => ({ name: `${name}-${index}.tsx`, code: demo.code })))
    .filter(({ code }) => /from ['"]antd['"]/.test(code));
};
