import type * as t from '@babel/types';
import type { Unwrap } from '../../deciding/target';
import type { Types } from './file';

/** The expression that takes a value out of what an import yields. */
export function unwrapped(types: Types, name: string, unwrap: Unwrap): t.Expression {
  const whole = (): t.Expression => types.identifier(name);
  const member = (property: string): t.Expression => types.memberExpression(whole(), types.identifier(property));
  switch (unwrap) {
    case 'always':
      return member('default');
    case 'if-present':
      return types.logicalExpression('||', member('default'), whole());
    case 'if-marked':
      return types.conditionalExpression(
        types.logicalExpression('&&', whole(), member('__esModule')),
        member('default'),
        whole(),
      );
  }
}

/** The child of such an expression that is a plain reference to the import. */
export function referenceKeyOf({ type }: t.Node): string {
  return type === 'MemberExpression' ? 'object' : type === 'LogicalExpression' ? 'right' : 'alternate';
}
