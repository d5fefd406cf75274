// What Babel, tsc, Rollup, Rolldown, esbuild and SWC write for imports and exports. The patterns take compact code:
// it is masked, has a space only between two words, and each string holds its number, as in `var a=require("0")`.
import { NAME, NAME_PART } from './lexer';
import type { ReExport } from './record';
import { splitAtCommas } from './top-level';

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`, 's');

export const STRING = String.raw`"\d+"`;
/** `.a` or `["a"]` */
export const MEMBER = String.raw`(?:\.${NAME}|\[${STRING}\])`;
export const SPACE = new RegExp(String.raw`\s(?:(?<!(?:${NAME_PART}|\s)\s)\s*|\s*(?!${NAME_PART}))`, 'g');

/** Takes masked code. Gives a getter's key and what it returns, or a variable and its source. */
export const BABEL_RE_EXPORT =
  /^Object\.defineProperty\(exports, (" *"), \{\s*enumerable: true,\s*get: function (?:get)?\(\) \{\s*return ([\w$.]+);\s*\}\s*\}\)$|^ ([\w$]+) = _interopRequireDefault\(require\((" *")\)\)$/;
/** The functions and variables that compilers declare for their own use. It takes masked code too. */
export const HELPER = new RegExp(
  String.raw`^\s*(?:function\s+)?(?:_interop_?[rR]equire\w+|_getRequireWildcardCache|_typeof|_export(?:Names|_star)?|` +
    String.raw`__(?:import(?:Star|Default)|createBinding|setModuleDefault|export(?:Star)?|reExport|toESM|toCommonJS|copyProps|create|defProp|getOwnProp(?:Desc|Names)|getProtoOf|hasOwnProp))\s*[=(]`,
);
/** `0 && …` is an annotation for Node. The other is Rollup's copy of an export named __proto__. */
export const FILLER = whole(
  String.raw`0&&\(.*\)|Object\.prototype\.hasOwnProperty\.call\((${NAME}),${STRING}\)&&!Object\.prototype\.hasOwnProperty\.call\(exports,${STRING}\)&&Object\.defineProperty\(exports,${STRING},\{enumerable:true,value:\1\[${STRING}\]\}\)`,
);
/** Gives the callee, as `a.b` or from `(0,a.b)`, and the arguments. */
export const CALL = whole(String.raw`(?:\(0,(${NAME}${MEMBER}*)\)|(${NAME}${MEMBER}*))\((.*)\)`);
export const STAR_HELPER = /(?:^|\.)(?:__exportStar|_export_star(?:\._)?|__export)$/;
/** `Object.keys(m).forEach(key => …)` that hands `m[key]` on unchanged, as Babel and Rollup write `export *`. */
export const STAR_LOOP = whole(
  String.raw`Object\.keys\((${NAME})\)\.forEach\((?:function)?\(?(${NAME})\)?(?:=>)?\{(?:if\([^;{}]*\)return;)*(?:if\([^;{}]*\)|[^;{}]*(?:&&|\|\|))?[({]?` +
    String.raw`(?:Object\.defineProperty\(exports,\2,\{enumerable:(?:true|!0),get(?::function(?:\sget)?)?:?\(\)(?:\{return\s\1\[\2\];?\}|=>\1\[\2\]),?\}\)|exports\[\2\]=\1\[\2\])\)?;?\}?\}\)`,
);

const PROPERTY = whole(
  String.raw`(get\s?(?=${NAME_PART}|")(?<!get(?=${NAME_PART})))?(?:async\s|set\s)?\*?(${NAME}|${STRING})(?::(.*)|(\(.*))?`,
);
const GETTER = whole(String.raw`(?:function(?:\s${NAME})?)?\(\)(?:(?:=>)?\{return\s([^;]*);?\}|=>(.*))`);

export interface Property {
  /** A name or a string. Unset for a spread or a computed key, of which `value` is the whole. */
  key?: string;
  value: string;
  isGetter?: boolean;
}

export function propertiesOf(object: string): Property[] | undefined {
  if (!object.startsWith('{') || !object.endsWith('}')) return undefined;
  return splitAtCommas(object.slice(1, -1)).map((property) => {
    const [, get, key, value, method] = PROPERTY.exec(property) ?? [];
    return { key, value: value ?? method ?? property, isGetter: get !== undefined };
  });
}

/** The expression that a getter returns, if that is all it does. */
export function returnedBy(getter: string): string | undefined {
  const [, returned, body] = GETTER.exec(getter) ?? [];
  return returned ?? body;
}

/** The interop helper around a `require`. `copy` always makes a new object. With `node`, `.default` is the whole module. */
export type Wrapper = 'none' | 'default' | 'wildcard' | 'copy' | 'node';

/** A value that comes from `require(source)`: the module, or one property of it. */
export interface Required {
  source: string;
  wrapper: Wrapper;
  property?: string;
  /** The property was read into a variable or an export, so a later change of it does not show. */
  isCopy?: boolean;
}

export function wrapperNamed(helper: string): Wrapper | undefined {
  if (/interop_?require_?default|__importDefault/i.test(helper)) return 'default';
  if (/__toESM/i.test(helper)) return 'copy';
  return /interop_?require_?wildcard|__importStar/i.test(helper) ? 'wildcard' : undefined;
}

/** `own` where the value is an object that a helper made in this module. */
export function reExportOf(value: Required | undefined): ReExport | 'own' {
  if (!value) return 'own';
  const { source, wrapper, property, isCopy } = value;
  if (property === undefined) {
    if (wrapper === 'copy') return { source, imported: { kind: 'namespace' }, isCopy: true };
    if (wrapper === 'none') return { source, imported: { kind: 'exports' } };
    return wrapper === 'wildcard' ? { source, imported: { kind: 'namespace' } } : 'own';
  }
  if (property === 'default' && wrapper === 'node') return { source, imported: { kind: 'exports' } };
  if (property !== 'default' && wrapper === 'default') return 'own';
  const isDefault = property === 'default' && wrapper !== 'none';
  return {
    source,
    imported: isDefault ? { kind: 'default' } : { kind: 'named', name: property },
    ...(isCopy && { isCopy }),
  };
}
