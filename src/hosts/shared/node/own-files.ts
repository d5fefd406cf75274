import { isTestCode } from '../mocks/test-code';
import { TEXT } from '../../../files/facts';
import { isInstalled } from '../../../files/paths';
import { withRealFs } from '../real-fs';

/** `mock.module(…)` of node:test, and any use of the cache of `require`. */
const REPLACES_MODULES =
  /\bmock\s*\??\.\s*module\b|\b\w*[rR]equire\w*\s*(?:\([^()]*\)\s*)?\.\s*cache\b|\.\s*_cache\s*\[/;

const CHANGES_OBJECT = /(?<!\b(?:exports|module|this))\.[\w$]+\s*=(?![=>])|\b(?:defineProperty|assign|stub|mock)\b/;

interface Findings {
  replacesModules: boolean;
  isTestCode: boolean;
}

/** What the text of the project's own files shows before they run. It errs towards finding too much. */
export class OwnFiles {
  /** A file so far may have `require('kit').get = …`, and run before an `import` of that member is bound. */
  mayPatchCommonJs = false;
  private readonly known = new Map<string, Findings>();

  replacesModules(file: string): boolean {
    return !isInstalled(file) && this.read(file).replacesModules;
  }

  isTestCode(file: string): boolean {
    return !isInstalled(file) && this.read(file).isTestCode;
  }

  private read(file: string): Findings {
    let found = this.known.get(file);
    if (!found) {
      const text = withRealFs(() => TEXT.read(file, ''));
      this.mayPatchCommonJs ||= /\brequire\s*\(/.test(text) && CHANGES_OBJECT.test(text);
      this.known.set(file, (found = { replacesModules: REPLACES_MODULES.test(text), isTestCode: isTestCode(text) }));
    }
    return found;
  }
}
