import { currentProject } from '../../hosts/shared/current-project';
import { componentDialect } from '../../options/component-dialect';
import { configure } from '../../options/configure';
import { importDialect } from '../../options/import-dialect';
import type { Rule } from '../../options/rule';
import { isRecord } from '../../options/schema';

function configuredRules(options: object): Rule[] {
  const setting = { directory: process.cwd(), defaultOrder: 'source' } as const;
  try {
    return configure(importDialect, options, setting).rules;
  } catch {
    // The plugin has taken these options, so they are in the dialect that may leave out "libraryName".
    return configure(componentDialect, options, setting).rules;
  }
}

/**
 * The rules in the options of each instance that applies to a file. They lack `except`, so that a specifier which it
 * lists still counts as configured.
 */
export const rulesIn = (instances: readonly unknown[]): Rule[] =>
  instances.flatMap((options) => {
    const given = isRecord(options) ? options : {};
    return currentProject().cached(given, 'rules', () =>
      configuredRules(given).map((rule) => ({ ...rule, except: [] })),
    );
  });
