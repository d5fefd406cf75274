import {
  BABEL_RE_EXPORT,
  CALL,
  FILLER,
  HELPER,
  MEMBER,
  propertiesOf,
  reExportOf,
  returnedBy,
  SPACE,
  STAR_HELPER,
  STAR_LOOP,
  STRING,
  wrapperNamed,
  type Property,
  type Required,
} from './commonjs-syntax';
import { NAME, word } from './lexer';
import type { ModuleExports } from './record';
import { mentionsIn, prologueOf, stringOf, type Scanned } from './scan';
import { outsideBrackets, partsOf, splitAtCommas, type Part } from './top-level';

const TARGET = new RegExp(String.raw`^(module\.exports|${NAME})(${MEMBER})?=(?![=>])`);
const VARIABLE = new RegExp(`^${NAME}$`);
const LAST_MEMBER = new RegExp(`${MEMBER}$`);
const ONLY_STRING = new RegExp(`^${STRING}$`);
const ASSIGNED = new RegExp(String.raw`(${word(NAME)})\s*(?:\|\||&&|\?\?)?=(?![=>])`, 'g');
/** `exports.a`, but not the key in `{ exports: 1 }`. */
const EXPORTS = new RegExp(
  String.raw`(${word('module')}\.exports\b|${word('exports|module')})(?!(?<=[{,]\s*\w+)\s*:)(?:(${MEMBER})(\s*\()?)?`,
  'g',
);
/** Longer code that has neither `exports` nor `require` is not worth reading. */
const MAX_ALIAS_LENGTH = 200;

const copyOf = (value: Required | undefined): Required | undefined =>
  value?.property === undefined ? value : { ...value, isCopy: true };

export const commonJsExportsIn = (scanned: Scanned): ModuleExports => new CommonJsReader(scanned).read();

/** Steps through a module's top level and notes what each part does to its exports. All else is its own code. */
class CommonJsReader {
  private record = { marksEsModule: false, stars: [] as string[], forwardsTo: undefined as string | undefined };
  private readonly flags = { incomplete: false, rewritesExports: false };
  /** Getters run later, so they see variables that are declared below them. */
  private readonly exports = new Map<string, Required | undefined | (() => Required | undefined)>();
  private readonly variables = new Map<string, Required>();
  private readonly used = new Set<string>();
  private readonly bareImports: string[] = [];
  private readonly exportsNames = new Set(['exports', 'module.exports']);
  private readonly literals: string[] = [];
  private ownCode = '';
  private helpers = '';

  constructor(private readonly scanned: Scanned) {
    const esbuildExports = /module\.exports = __toCommonJS\(([\w$]+)\)/.exec(scanned.masked)?.[1];
    if (esbuildExports) this.exportsNames.add(esbuildExports);
  }

  read(): ModuleExports {
    for (const part of partsOf(this.scanned.topLevel, prologueOf(this.scanned).end)) this.readPart(part);
    const values = new Map(
      [...this.exports].map(([name, value]) => [name, typeof value === 'function' ? value() : value]),
    );
    const { ownCode, variables, used, bareImports } = this;
    const { forwardsTo, ...record } = this.record;

    // Exports that other code reads or sets, as tsc's enums do.
    for (const [, object = '', member, isCalled] of /exports|module/.test(ownCode) ? ownCode.matchAll(EXPORTS) : []) {
      if (object === 'exports' && !this.exportsNames.has(object)) continue;
      const name = member && this.keyOf(member);
      // In `exports.a()`, a gets the whole object as `this`, which compiled ES code does not use.
      if (!name || (isCalled && !record.marksEsModule) || name === '__esModule' || object === 'module')
        this.distrustExports();
      else values.set(name, undefined);
    }
    // `let a = require('a'); if (b) a = require('b');`
    const passesOn = record.stars.length > 0 || forwardsTo !== undefined || [...values.values()].some(Boolean);
    for (const [, name = ''] of passesOn ? ownCode.matchAll(ASSIGNED) : [])
      if (variables.has(name)) this.distrustExports();

    const mentions = mentionsIn(ownCode + this.helpers);
    for (const [name, { source }] of variables) if (!used.has(source) && mentions(name)) used.add(source);
    for (const { source } of variables.values()) if (!used.has(source)) bareImports.push(source);
    const exports = [...values].map(([name, value]): ModuleExports['exports'][number] => [name, reExportOf(value)]);
    const forwards = forwardsTo !== undefined && { forwardsTo };
    return { format: 'cjs', ...record, ...forwards, ...this.flags, exports, bareImports, hasOwnCode: ownCode !== '' };
  }

  private readPart({ kind, start, end }: Part): void {
    const { masked, text } = this.scanned;
    const written = masked.slice(start, end);
    if (this.readBabelReExport(written, start)) return;
    if (kind !== 'expression' && HELPER.test(written) && !/\brequire\(/.test(written))
      return void (this.helpers += `${written};`);
    if ((kind === 'function' || written.length > MAX_ALIAS_LENGTH) && !/exports|require/.test(written))
      return this.addOwnCode(written);
    const code = written
      .replace(
        /(["'`]) *\1/g,
        ({ length }, _, index: number) => `"${this.literals.push(text.substr(start + index, length)) - 1}"`,
      )
      .replace(SPACE, '');
    if (kind === 'declarator') this.readDeclarator(code);
    else if (kind !== 'expression') this.addOwnCode(code);
    else if (!FILLER.test(code) && !this.readExportCall(code)) {
      const value = this.readValue(code);
      if (value && /^require\("\d+"\)$/.test(code)) this.bareImports.push(value.source);
    }
  }

  /** A shorter way for the two statements of which a barrel may have ten thousand. */
  private readBabelReExport(written: string, start: number): boolean {
    const [, key, returned = '', local = '', source] = BABEL_RE_EXPORT.exec(written) ?? [];
    const quoted = key ?? source;
    if (!quoted || !this.exportsNames.has('exports')) return false;
    const value = stringOf(this.scanned.text.substr(start + written.indexOf(quoted), quoted.length));
    if (key) this.defineGetter(value, returned);
    else {
      this.lookUp('_interopRequireDefault');
      this.variables.set(local, { source: value, wrapper: 'default' });
    }
    return true;
  }

  private readDeclarator(code: string): void {
    const equals = (/^[{[]/.test(code) ? outsideBrackets(code) : code).indexOf('=');
    if (equals < 0) return;
    const [id, init] = [code.slice(0, equals), code.slice(equals + 1)];
    if (this.exportsNames.has(id) && init === '{}' && id !== 'exports') return;
    const value = this.readValue(init);
    const properties = propertiesOf(id);
    if (!properties) return VARIABLE.test(id) ? this.setVariable(id, value) : this.addOwnCode(id);
    for (const { key, value: local } of properties) {
      if (key && VARIABLE.test(local)) this.setVariable(local, this.propertyOf(value, key));
      else this.addOwnCode(local);
    }
  }

  /** Tells whether it is a call with which a compiler defines exports. */
  private readExportCall(code: string): boolean {
    const [, indirect, callee = indirect ?? '', list = ''] = CALL.exec(code) ?? [];
    if (callee === 'Object.keys') {
      const module = STAR_LOOP.exec(code)?.[1];
      const skipsDefault = code.match(/"\d+"/g)?.some((key) => this.keyOf(key) === 'default');
      return module !== undefined && skipsDefault === true && this.readStar(module);
    }
    if (!/^Object\.definePropert|xport/.test(callee)) return false;
    const [first = '', second, third = ''] = splitAtCommas(list);
    if (second === undefined || this.exportsNames.has(second))
      return STAR_HELPER.test(callee) && this.readStar(first, callee);
    if (!this.exportsNames.has(first)) return false;
    if (callee === '__reExport') return this.readStar(second, callee);
    if (callee === 'Object.defineProperty')
      return (
        second === 'Symbol.toStringTag' || (ONLY_STRING.test(second) && this.describe({ key: second, value: third }))
      );
    const properties = /^(?:Object\.defineProperties|_?_export)$/.test(callee) ? propertiesOf(second) : undefined;
    for (const property of properties ?? []) {
      if (callee.endsWith('export')) this.define({ ...property, isGetter: true });
      else if (!property.value.startsWith('[Symbol.toStringTag]') && !this.describe(property)) return false;
    }
    return properties !== undefined;
  }

  /** Takes a property whose value is a descriptor, such as `{ enumerable: true, get() {…} }`. */
  private describe({ key, value: descriptor }: Property): boolean {
    const fields = propertiesOf(descriptor)?.filter((field) => !/^(?:enumer|configur|writ)able$/.test(field.key ?? ''));
    const [field] = fields ?? [];
    if (field && fields?.length === 1) this.define({ key, value: field.value, isGetter: field.key !== 'value' });
    return fields?.length === 1;
  }

  private define({ key, value, isGetter }: Property): void {
    if (key === undefined) return this.addOwnCode(`exports,${value}`);
    const name = this.keyOf(key);
    if (name === '__esModule') this.record.marksEsModule = true;
    else if (!isGetter) this.exports.set(name, copyOf(this.readValue(value)));
    else this.defineGetter(name, returnedBy(value) ?? `()=>${value}`);
  }

  private defineGetter(name: string, returned: string): void {
    this.exports.set(name, () => this.evaluate(returned) ?? void this.addOwnCode(returned));
  }

  private readStar(code: string, helper = ''): true {
    this.lookUp(helper.replace(/\..*/, ''));
    const module = this.readValue(code);
    if (module && module.property === undefined) this.record.stars.push(module.source);
    else this.distrustExports();
    return true;
  }

  /** Also follows the assignments in `exports.a = b = require('c')`. */
  private readValue(code: string): Required | undefined {
    const targets: RegExpExecArray[] = [];
    for (let target; (target = TARGET.exec(code)); code = code.slice(target[0].length)) {
      const [, object = '', member] = target;
      if (!this.exportsNames.has(object) && (member || !this.variables.has(object))) break;
      targets.push(target);
    }
    const replaced = targets.flatMap(([, object = '', member]) =>
      !member && this.exportsNames.has(object) ? [object] : [],
    );
    if (replaced.length) {
      if (replaced.length < targets.length) this.distrustExports();
      return void this.replaceExports(replaced, code);
    }
    const value = this.evaluate(code);
    const isMark = targets.length === 1 && targets[0]?.[2] === '.__esModule';
    if (!value && !isMark && !(targets.length && /^(?:void\s0|undefined)$/.test(code))) this.addOwnCode(code);
    // In `exports.b = exports.a = void 0`, a is set first, which decides the order of the keys.
    for (const [, object = '', member] of targets.reverse()) {
      if (!member) this.setVariable(object, value);
      else if (this.keyOf(member) === '__esModule') this.record.marksEsModule = true;
      else this.exports.set(this.keyOf(member), copyOf(value));
    }
    return value;
  }

  private replaceExports(targets: readonly string[], code: string): void {
    if (code.startsWith('__toCommonJS(')) return void (this.record.marksEsModule = true);
    if (!targets.includes('module.exports'))
      return code === 'module.exports' ? void this.exportsNames.add('exports') : this.addOwnCode(`exports=${code}`);
    if (!targets.includes('exports')) this.exportsNames.delete('exports');
    this.record = { marksEsModule: false, stars: [], forwardsTo: undefined };
    this.exports.clear();
    const properties = /^\{ *\}$/.test(outsideBrackets(code)) ? propertiesOf(code) : undefined;
    for (const property of properties ?? []) {
      if (!property.value.startsWith('...')) this.define(property);
      else {
        // A spread may replace any name before it.
        for (const name of this.exports.keys()) this.exports.set(name, undefined);
        this.readStar(property.value.slice(3));
      }
    }
    const module = properties ? undefined : this.readValue(code);
    if (module?.wrapper === 'none' && module.property === undefined) this.record.forwardsTo = module.source;
    else if (!properties) this.flags.incomplete = true;
  }

  /** Reads `a`, `a.b`, `require('a')` and `_interopRequireDefault(…)`. */
  private evaluate(code: string): Required | undefined {
    if (this.variables.has(code)) return this.lookUp(code);
    const member = code.length < MAX_ALIAS_LENGTH && !code.endsWith(')') ? LAST_MEMBER.exec(code) : null;
    if (member) return this.propertyOf(this.evaluate(code.slice(0, member.index)), member[0]);
    const [, indirect, callee = indirect ?? '', list = ''] = CALL.exec(code) ?? [];
    if (callee === 'require') return ONLY_STRING.test(list) ? { source: this.keyOf(list), wrapper: 'none' } : undefined;
    const wrapper = wrapperNamed(callee);
    const [, argument = '', isNodeMode] = (wrapper && /^([^,]*)(,(?:1|true|!0))?$/.exec(list)) || [];
    const wrapped = wrapper && this.evaluate(argument);
    if (!wrapper || wrapped?.wrapper !== 'none' || wrapped.property !== undefined) return undefined;
    // A package of helpers, such as tslib, is required in order to be called.
    this.lookUp(callee.replace(/[.[].*/, ''));
    return { source: wrapped.source, wrapper: isNodeMode ? 'node' : wrapper };
  }

  private lookUp(name: string): Required | undefined {
    const variable = this.variables.get(name);
    if (variable) this.used.add(variable.source);
    return variable;
  }

  private propertyOf(object: Required | undefined, key: string): Required | undefined {
    return object && object.property === undefined ? { ...object, property: this.keyOf(key) } : undefined;
  }

  /** The name in `a`, `.a`, `"0"` or `["0"]`. */
  private keyOf(code: string): string {
    const number = /"(\d+)"/.exec(code)?.[1];
    return number === undefined ? code.replace('.', '') : stringOf(this.literals[Number(number)] ?? '');
  }

  private setVariable(name: string, value: Required | undefined): void {
    if (value) this.variables.set(name, copyOf(value) ?? value);
    else this.variables.delete(name);
  }

  private addOwnCode(code: string): void {
    this.ownCode += `${code};`;
  }

  private distrustExports(): void {
    this.flags.incomplete = this.flags.rewritesExports = true;
  }
}
