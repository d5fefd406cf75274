import { currentProject } from '../shared/current-project';
import type { HostDescription } from '../shared/describe';
import { nodeHost } from '../shared/node/host';

/** The hooks of the entry points /node and /register. A file that is not declared an ES module runs as CommonJS. */
export function describeNode(): HostDescription {
  const { files } = currentProject();
  const isEsm = (file: string): boolean => files.isDeclaredEsm(file);
  const [esm, commonJs] = [nodeHost('esm', isEsm), nodeHost('cjs', () => false)];
  return { hostOf: (importer) => (isEsm(importer) ? esm : commonJs) };
}
