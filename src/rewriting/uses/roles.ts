import type { VisitorKeys } from './ast-path';

/** What a child is to its parent, as far as names go. */
export type Role =
  | 'expression'
  | 'type'
  /** A name of something other than a variable, unless it is computed. */
  | 'key'
  /** Part of a destructuring pattern: it declares names if the whole pattern does. */
  | 'pattern'
  | 'declarator'
  | 'declares-outside'
  | 'declares-inside'
  | 'decorator'
  /** Evaluated before the parent's own scope begins. */
  | 'outside';

export interface Shape {
  children: { key: string; role: Role }[];
  opensScope: boolean;
  isFunction: boolean;
  /** Compiles to nothing. */
  isType: boolean;
  /** Compiles to nothing if it is marked `type` or `declare`. A declared field is not among these: its decorators run. */
  mayBeMarked: boolean;
}

const NEVER_A_REFERENCE = new Set([
  'label',
  'exported',
  'imported',
  'meta',
  'parameterName',
  'qualifier',
  'directives',
  'attributes@ImportDeclaration',
  'property@MetaProperty',
  'id@PrivateName',
  'name@JSXAttribute',
  'property@JSXMemberExpression',
  'namespace@JSXNamespacedName',
  'name@JSXNamespacedName',
  'right@TSQualifiedName',
  'name@TSTypeParameter',
  'name@FunctionTypeParam',
  'id@QualifiedTypeIdentifier',
  'key@TSMappedType',
  'key@ImportAttribute',
]);

const ROLES: Readonly<Record<string, Role | undefined>> = {
  key: 'key',
  property: 'key',
  decorators: 'decorator',
  id: 'declares-outside',
  local: 'declares-outside',
  'local@ExportSpecifier': 'expression',
  'id@FunctionExpression': 'declares-inside',
  'id@ClassExpression': 'declares-inside',
  'id@VariableDeclarator': 'declarator',
  'id@GenericTypeAnnotation': 'type',
  'id@InterfaceExtends': 'type',
  'id@ClassImplements': 'type',
  params: 'declares-inside',
  parameters: 'declares-inside',
  param: 'declares-inside',
  'params@TSTypeParameterInstantiation': 'type',
  'params@TypeParameterInstantiation': 'type',
  'properties@ObjectPattern': 'pattern',
  'value@ObjectProperty': 'pattern',
  'elements@ArrayPattern': 'pattern',
  'left@AssignmentPattern': 'pattern',
  'argument@RestElement': 'pattern',
  parameter: 'pattern',
  discriminant: 'outside',
  typeAnnotation: 'type',
  returnType: 'type',
  typeParameters: 'type',
  typeArguments: 'type',
  superTypeParameters: 'type',
  superTypeArguments: 'type',
  implements: 'type',
  mixins: 'type',
  predicate: 'type',
};

const FUNCTION = /^(Function(Declaration|Expression)|ArrowFunctionExpression|(Object|Class|ClassPrivate)Method)$/;
const BLOCK =
  /^(BlockStatement|StaticBlock|TSModuleBlock|For(In|Of)?Statement|SwitchStatement|CatchClause|ClassExpression|TSEnumDeclaration)$/;
const TYPE =
  /^(TS(InterfaceDeclaration|TypeAliasDeclaration|DeclareFunction|DeclareMethod|IndexSignature)|TypeAlias|OpaqueType|InterfaceDeclaration|Declare\w+)$/;

/** Each node type's shape. An unknown child counts as an expression, so new syntax hides no use. */
export class Shapes {
  private readonly known = new Map<string, Shape>();

  constructor(private readonly visitorKeys: VisitorKeys) {}

  of(type: string): Shape {
    return this.known.get(type) ?? this.learn(type);
  }

  private learn(type: string): Shape {
    const keys = (this.visitorKeys[type] ?? []).filter(
      (key) => !NEVER_A_REFERENCE.has(key) && !NEVER_A_REFERENCE.has(`${key}@${type}`),
    );
    const shape = {
      children: keys.map((key) => ({ key, role: ROLES[`${key}@${type}`] ?? ROLES[key] ?? 'expression' })),
      opensScope: FUNCTION.test(type) || BLOCK.test(type),
      isFunction: FUNCTION.test(type),
      isType: TYPE.test(type),
      mayBeMarked: /Declaration$|^ExportSpecifier$/.test(type),
    };
    this.known.set(type, shape);
    return shape;
  }
}
