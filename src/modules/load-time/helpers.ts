import { textOf } from '../nodes';
import type { Helper } from './known-calls';
import type { Run } from './run';
import { ANY_KEY } from './syntax';
import { Cell, type Call } from './values';

/** Helpers are known by name, since they are often imported, and one copy serves unrelated objects. */
export function callHelper({ flow, objects }: Run, helper: Helper, call: Call): void {
  const { node, args, written, result } = call;
  const [first = new Cell(), second = new Cell(), third = new Cell()] = args;
  if (helper === 'decorate') {
    for (const cell of args) flow.copy(cell, objects.handedOver);
    // tsc's `__decorate([…], Class)` gives the class, and esbuild's too.
    return flow.copy(second, result);
  }
  flow.copy(first, result);
  if (helper === 'assign') for (const source of args.slice(1)) objects.assign(node, first, source);
  if (helper === 'set') objects.write(node, first, textOf(written[1]) ?? ANY_KEY, third);
  if (helper === 'inherit') {
    objects.inherit(node, first, second);
    objects.inherit(node, objects.read(first, 'prototype'), objects.read(second, 'prototype'));
  }
  if (helper !== 'define-class') return;
  objects.write(node, objects.read(first, 'prototype'), ANY_KEY, objects.read(objects.read(second, ANY_KEY), 'value'));
  objects.write(node, first, ANY_KEY, objects.read(objects.read(third, ANY_KEY), 'value'));
}
