// One build in a new process, so that only the caches on disk are warm.
const { execFileSync } = require('node:child_process');
const { basename, resolve } = require('node:path');
const { requireFrom, serve } = require('./io.cjs');

const older = requireFrom('test/packages/older');

serve(async ({ loader, options, webpackCache }) => {
  const compiled = [];
  const listFiles = () => ({ visitor: {}, pre: (file) => void compiled.push(basename(file.opts.filename)) });
  const compiler = older('webpack')({
    mode: 'development',
    devtool: false,
    target: 'node',
    entry: './src/index.js',
    optimization: { sideEffects: false },
    cache: webpackCache && { type: 'filesystem', cacheDirectory: resolve('.cache/webpack') },
    module: {
      rules: [
        {
          test: /\.js$/,
          exclude: /node_modules/,
          loader: older.resolve(loader),
          options: {
            babelrc: false,
            configFile: false,
            cacheDirectory: resolve('.cache/babel'),
            plugins: [[require.resolve('../../../dist'), options], listFiles],
          },
        },
      ],
    },
  });
  const stats = await new Promise((done, fail) =>
    compiler.run((error, result) => compiler.close(() => (error ? fail(error) : done(result)))),
  );
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
  return {
    compiled: compiled.sort(),
    output: execFileSync(process.execPath, ['dist/main.js'], { encoding: 'utf8' }).trim().split('\n'),
  };
});
