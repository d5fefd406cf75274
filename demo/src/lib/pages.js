import { splitEvery } from 'ramda';

export const paginate = (items, size) => splitEvery(size, items);
