import type * as t from '@babel/types';

export const startOf = (node: t.Node): number => node.start ?? 0;
export const endOf = (node: t.Node): number => node.end ?? 0;
export const sourceOf = (code: string, node: t.Node): string => code.slice(startOf(node), endOf(node));
