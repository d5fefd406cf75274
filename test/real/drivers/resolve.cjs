// Asks Node or enhanced-resolve for each [specifier, directory]. Null stands for an error.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');

const { host, options, questions } = JSON.parse(fs.readFileSync(0, 'utf8'));

function importResolver() {
  const script = `const questions = JSON.parse((await import('node:fs')).readFileSync(0, 'utf8'));
    console.log(JSON.stringify(questions.map((question) => { try { return import.meta.resolve(...question); } catch {} })));`;
  const flags = ['--no-warnings', '--experimental-import-meta-resolve', '--input-type=module', '-e', script];
  const input = JSON.stringify(questions.map(([specifier, from]) => [specifier, pathToFileURL(join(from, 'x.js'))]));
  const urls = JSON.parse(execFileSync(process.execPath, flags, { input, maxBuffer: 2 ** 28 }));
  return (_specifier, _directory, index) => {
    if (urls[index].startsWith('node:')) return urls[index];
    return fs.statSync(new URL(urls[index])).isFile() ? fileURLToPath(urls[index]) : null;
  };
}

function webpackResolver() {
  const { create } = createRequire(join(process.cwd(), 'x.js'))('enhanced-resolve');
  const resolve = create.sync({ ...options, conditionNames: options.conditions });
  return (specifier, directory) => resolve(directory, specifier);
}

const requireResolver = () => (specifier, directory) => createRequire(join(directory, 'x.js')).resolve(specifier);

process.noDeprecation = true;
const resolve = ({ require: requireResolver, import: importResolver }[host] ?? webpackResolver)();
const answers = questions.map((question, index) => {
  try {
    return resolve(...question, index);
  } catch {
    return null;
  }
});
console.log(JSON.stringify(answers));
