import { slug } from '../src/lib';

test('slug', () => expect(slug('Hello World')).toEqual('hello-world'));
