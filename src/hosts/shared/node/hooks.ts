import { fileURLToPath } from 'node:url';
import { isTurnedOff } from '../../../options/environment';
import type { Project } from '../../../project/project';
import { CommonJsSplitter, type CommonJsHandler } from './commonjs';
import { Decisions, type Setting } from './decisions';
import { resolveImport } from './es-modules';
import { nodeModule, type ResolveHook } from './internals';
import { OwnFiles } from './own-files';

interface Installed {
  decisions: Decisions;
  commonJs: CommonJsHandler;
}

const fileOf = (url?: string): string | undefined => (url?.startsWith('file:') ? fileURLToPath(url) : undefined);

/** Our hooks in Node's loader. They are added once, and follow the latest options. */
export class Hooks {
  private installed?: Installed;
  private readonly ownFiles = new OwnFiles();
  /** Whether another tool has wrapped `require` since we did. It may mock or patch a barrel, and so has to see it. */
  private isWrapped?: () => boolean;

  constructor(private readonly project: Project) {}

  install(setting: Setting): void {
    const { project, ownFiles } = this;
    const decisions = new Decisions(project, setting);
    this.stop();
    const defers = setting.options.defer && !isTurnedOff();
    const commonJs = defers
      ? new (require('./defer') as typeof import('./defer')).CommonJsDeferrer(project, decisions, ownFiles)
      : new CommonJsSplitter(decisions, ownFiles);
    this.isWrapped ??= this.addHooks();
    this.installed = { decisions, commonJs };
  }

  private stop(): void {
    const { installed } = this;
    this.installed = undefined;
    installed?.commonJs.stop();
  }

  /** Unset while we load our own modules, and from the moment that a test may replace modules. */
  private activeFor(file: string | undefined): Installed | undefined {
    if (!this.installed || this.installed.decisions.isBusy) return undefined;
    if (this.isWrapped?.() || (file && this.ownFiles.replacesModules(file))) this.stop();
    return this.installed;
  }

  private readonly resolve: ResolveHook = (specifier, given, next) => {
    if (![...given.conditions].includes('import')) return next(specifier, given);
    // Node passes one object down the chain, and changes it.
    const context = { ...given };
    const resolved = next(specifier, given);
    const importer = fileOf(context.parentURL);
    const active = this.activeFor(fileOf(resolved.url)) && this.activeFor(importer);
    if (!active || !importer) return resolved;
    return resolveImport(active.decisions, this.ownFiles, { specifier, importer, context, resolved, next }) ?? resolved;
  };

  private addHooks(): () => boolean {
    const { _load: load, prototype } = nodeModule;
    const { _compile: compile, require: requireMethod } = prototype;
    const handlerFor = (file?: string): CommonJsHandler | undefined => this.activeFor(file)?.commonJs;
    nodeModule.registerHooks?.({ resolve: this.resolve });
    prototype._compile = function (text, filename, ...rest): unknown {
      return compile.call(this, handlerFor(filename)?.compile(this, text) ?? text, filename, ...rest);
    };
    nodeModule._load = function (specifier, parent, ...rest): unknown {
      const original = (): unknown => load.call(this, specifier, parent, ...rest);
      const handler = typeof specifier === 'string' ? handlerFor(parent?.filename) : undefined;
      return handler ? handler.require(specifier, parent?.filename ? parent : undefined, original) : original();
    };
    const { _load: ourLoad } = nodeModule;
    return () => nodeModule._load !== ourLoad || prototype.require !== requireMethod;
  }
}
