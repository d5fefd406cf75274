import type { Project } from '../../project/project';
import { withRealFs } from './real-fs';

/** Saves the project for a host that decides as modules load. Get it from `project.instanceOf`. */
export class Saver {
  private isDue = false;

  constructor(private readonly project: Project) {}

  /** One write serves all the imports that load in a row. A test runner may end its worker without an "exit" event. */
  saveSoon(): void {
    if (!this.isDue) void Promise.resolve().then(() => this.save());
    this.isDue = true;
  }

  save(): void {
    this.isDue = false;
    withRealFs(() => this.project.save());
  }
}
