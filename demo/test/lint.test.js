import { problemsIn } from '../src/lib';

test('problemsIn', () => expect(problemsIn('var a;')).toEqual(1));
