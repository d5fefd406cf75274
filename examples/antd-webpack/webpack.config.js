const path = require('node:path');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');

const babelOptions = {
  presets: [['@babel/preset-react', { runtime: 'automatic' }]],
  plugins: [
    ['on-demand', { libraryName: 'antd', libraryDirectory: 'es', style: true }, 'antd'],
    ['on-demand', { libraryName: 'lodash', libraryDirectory: '', camel2DashComponentName: false }, 'lodash'],
    [
      'on-demand',
      { libraryName: 'house-ui', libraryDirectory: '', style: (name) => `${name}/style/index.less` },
      'house-ui',
    ],
  ],
};

const lessOptions = { javascriptEnabled: true, modifyVars: { '@primary-color': '#d4380d', '@ant-prefix': 'acme' } };

module.exports = {
  mode: 'production',
  entry: './src/index.jsx',
  resolve: { extensions: ['.js', '.jsx'], alias: { 'house-ui': path.join(__dirname, 'house-ui') } },
  module: {
    rules: [
      { test: /\.jsx?$/, exclude: /node_modules/, loader: 'babel-loader', options: babelOptions },
      {
        test: /\.less$/,
        use: [MiniCssExtractPlugin.loader, 'css-loader', { loader: 'less-loader', options: { lessOptions } }],
      },
    ],
  },
  plugins: [new MiniCssExtractPlugin()],
  // Left readable, to show what the bundle holds.
  optimization: { minimize: false },
  performance: false,
};
