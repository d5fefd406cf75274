import { DiagnosticError, quote } from '../diagnostics/diagnostic';
import { TEMPLATE_HELPERS } from './name-case';
import { suggestAmong } from './schema';

type Render = (member: string) => string;

export const isTemplate = (text: string): boolean => text.includes('{{');

export function compileTemplate(template: string, option: string): Render {
  const fail = (problem: string, hint: string): never => {
    throw new DiagnosticError({
      code: 'invalid-option',
      message: `The template ${quote(template)} in ${quote(option)} ${problem}.`,
      hint,
    });
  };
  const usage = 'Write {{ member }}, or a helper before it, such as {{ kebabCase member }}.';

  // Splitting on a capture leaves literal text at the even places and placeholders at the odd ones.
  const parts = template.split(/\{\{(.*?)\}\}/).map((part, index): Render => {
    if (index % 2 === 0) return isTemplate(part) ? fail('has a "{{" that is not closed', usage) : (): string => part;
    const [, helper] =
      /^\s*(?:(\w+)\s+)?member\s*$/.exec(part) ?? fail(`has the unknown placeholder {{${part}}}`, usage);
    if (helper === undefined) return (member) => member;
    return (
      TEMPLATE_HELPERS.get(helper) ??
      fail(`has the unknown helper ${quote(helper)}`, suggestAmong(helper, [...TEMPLATE_HELPERS.keys()]))
    );
  });
  return (member) => parts.map((render) => render(member)).join('');
}
