/** Applications that print their result, for the chains whose output Node can run. */
export const LODASH_APP = "import { chunk } from 'lodash'; console.log(JSON.stringify(chunk([1, 2, 3], 2)));";
export const LODASH_OUTPUT = '[[1,2],[3]]\n';
export const LODASH_OPTIONS = { libraryName: 'lodash', libraryDirectory: '', camel2DashComponentName: false };

/** rxjs offers its modules as `rxjs/internal/…`, a path that exists only through `exports`. */
export const RXJS_APP =
  "import { map, of } from 'rxjs'; of(21).pipe(map((n) => n * 2)).subscribe((n) => console.log(n));";
export const RXJS_OUTPUT = '42\n';
export const RXJS_AUTO = [{ libraryName: 'rxjs', auto: true }, { auto: true }];
