import { dirname, relative } from 'node:path';
import { isBundle } from '../deciding/barrels/entry';
import { bundlesPackages, type Host } from '../deciding/host';
import type { ExportReport } from '../diagnostics/report';
import { isInstalled } from '../files/paths';
import { configureBundler } from '../options/bundler-options';
import { withSlashes } from '../options/paths';
import { ifReadable } from '../project/records';
import { isScript } from '../resolve/extensions';
import { isPath, packageNameOf } from '../resolve/specifier-kinds';
import { transformScriptSync, type Script } from '../rewriting/text/transform';
import { scriptsOf } from './components/scripts';
import { groupBy } from './lists';
import { shortPath } from './location';
import type { ProjectFiles } from './project-files';

interface Convention {
  libraryName: string;
  libraryDirectory: string;
  camel2DashComponentName?: false;
  transformToDefaultImport?: false;
}

/** A package whose entry is one bundle, and which has a module for each name that the project takes from it. */
export interface BundledEntry {
  file: string;
  bytes: number;
  names: string[];
  /** The entry to add to `libraries`. */
  rule: Convention;
}

interface Use {
  importer: string;
  specifier: string;
  entry: string;
}

const EXPORTS_SAMPLED = 20;
const SCRIPTS_SAMPLED = 10;

function bundlesImportedBy(importer: string, files: ProjectFiles): Use[] {
  const graph = files.graphOf(importer);
  return files.loadedBy(importer).flatMap(({ source: specifier, file: entry }) => {
    const isEntry =
      !isPath(specifier) && packageNameOf(specifier) === specifier && isInstalled(entry) && isScript(entry);
    return isEntry && ifReadable(() => isBundle(graph, entry)) ? { importer, specifier, entry } : [];
  });
}

function* conventionsFor({ specifier: libraryName, entry }: Use, files: ProjectFiles): Generator<Convention> {
  const besideEntry = withSlashes(relative(files.project.files.packageRootOf(entry), dirname(entry)));
  for (const libraryDirectory of new Set(['', besideEntry, 'es', 'lib']))
    for (const naming of [{ camel2DashComponentName: false } as const, {}])
      for (const form of [{}, { transformToDefaultImport: false } as const])
        yield { libraryName, libraryDirectory, ...naming, ...form };
}

/** What the rule would make of a script's names, by the steps that a build takes. */
function exportsUnder(rule: Convention, script: Script, files: ProjectFiles): ExportReport[] {
  const { rules } = files.project.cached(rule, 'rules', () => configureBundler(rule, process.cwd()));
  const resolution = { options: files.graphOf(script.filename).resolver.options };
  const host: Host = { resolution, format: 'esm', destination: 'bundled', packages: bundlesPackages };
  const { report } = transformScriptSync(files.project, { ...script, onlyReports: true }, rules, () => host);
  return report.libraries.flatMap(({ exports }) => exports);
}

/** Whether the name has a module where the rule says, and that module exports it. */
function hasModule({ origin, module, moduleFile }: ExportReport, { project }: ProjectFiles): boolean {
  if (origin !== 'convention' || !module || !moduleFile || !isScript(moduleFile)) return false;
  const { imported } = module;
  return imported === 'default' || Boolean(ifReadable(() => project.records.exportNamed(moduleFile, imported)));
}

/** `version` beside a version.js may be a coincidence, so the entry's other exports are tried too, if it lists them. */
function fitsOtherExports(rule: Convention, { importer, specifier, entry }: Use, files: ProjectFiles): boolean {
  const record = ifReadable(() => files.project.records.exportsOf(entry));
  // Of a UMD bundle, only stray mentions such as `exports.nodeType` are listed.
  const listed = record && !record.incomplete ? record.exports : [];
  const names = listed.map(([name]) => name).filter((name) => /^[a-z]\w*$/i.test(name) && name !== 'default');
  const sample = names.filter((_, index) => index % Math.ceil(names.length / EXPORTS_SAMPLED) === 0);
  // One name that stays on the entry would keep the others of its file there.
  const reports = sample.flatMap((name) => {
    const code = `export { ${name} } from ${JSON.stringify(specifier)};`;
    return exportsUnder(rule, { code, filename: importer, language: 'js' }, files);
  });
  return reports.filter((report) => hasModule(report, files)).length >= sample.length / 2;
}

function proposalFor(uses: readonly [Use, ...Use[]], files: ProjectFiles): BundledEntry | undefined {
  const [first] = uses;
  const { files: disk } = files.project;
  const scripts = [...new Set(uses.map(({ importer }) => importer))].flatMap((importer) =>
    scriptsOf(disk.readText(importer), importer),
  );
  for (const rule of conventionsFor(first, files)) {
    // Each script is parsed for each rule, and most bundles have no modules beside them.
    const fitsScript = (script: Script): boolean =>
      exportsUnder(rule, script, files).some((report) => hasModule(report, files));
    if (!fitsOtherExports(rule, first, files) || !scripts.slice(0, SCRIPTS_SAMPLED).some(fitsScript)) continue;
    const reports = scripts.flatMap((script) => exportsUnder(rule, script, files));
    const namesOf = (some: ExportReport[]): string[] => [...new Set(some.map(({ name }) => name))].sort();
    const names = namesOf(reports.filter((report) => hasModule(report, files)));
    // A name without a module stays on the entry. One whose module lacks it would break.
    const breaks = reports.some((report) => report.module && !hasModule(report, files));
    if (!breaks && names.length > namesOf(reports).length / 2)
      return { file: shortPath(first.entry), bytes: disk.sizeOf(first.entry), names, rule };
  }
  return undefined;
}

/** The rules that would split the bundles which these files import. The build never guesses one. */
export function findBundledEntries(
  importers: Iterable<string>,
  isSplit: (specifier: string) => boolean,
  files: ProjectFiles,
): BundledEntry[] {
  const uses = [...importers].flatMap((importer) => bundlesImportedBy(importer, files));
  return [...groupBy(uses, ({ specifier }) => specifier)]
    .flatMap(([specifier, group]) => (isSplit(specifier) ? [] : (proposalFor(group, files) ?? [])))
    .sort((a, b) => b.bytes - a.bytes);
}
