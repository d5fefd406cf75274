import { paginate } from '../src/lib';

test('paginate', () => expect(paginate([1, 2, 3], 2)).toEqual([[1, 2], [3]]));
