import { bundlesPackages, type Host } from '../../src/deciding/host';
import { currentProject } from '../../src/hosts/shared/current-project';
import { bundlerResolverOptions } from '../../src/resolve/resolver-options';

export const BUNDLER: Host = {
  resolution: { options: bundlerResolverOptions('browser') },
  format: 'esm',
  destination: 'published',
  packages: bundlesPackages,
};

/** The project as a bundler has it when a build starts. */
export function testProject() {
  const project = currentProject();
  project.invalidate();
  return project;
}
