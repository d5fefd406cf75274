// For `node --import babel-plugin-on-demand/register`.
import { register } from './node';

register();
