import { DiagnosticError } from '../../diagnostics/diagnostic';
import type { BundlerOptions } from '../../options/types';
import { currentProject } from '../shared/current-project';
import { Hooks } from '../shared/node/hooks';
import { nodeModule } from '../shared/node/internals';

export function register(options: BundlerOptions): void {
  if (!nodeModule.registerHooks) {
    throw new DiagnosticError({
      code: 'host-too-old',
      message: `This entry point needs module.registerHooks, which came in Node 22.15 and 23.5, and this is Node ${process.versions.node}.`,
      hint: 'Upgrade Node, or use "babel-plugin-on-demand" as a Babel plugin with @babel/register.',
    });
  }
  currentProject().instanceOf(Hooks).install({ options, directory: process.cwd(), onlyInPackages: false });
}
