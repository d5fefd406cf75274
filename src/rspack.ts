// Rspack takes webpack's plugins and loaders.
import onDemand = require('./webpack');

export = onDemand;
