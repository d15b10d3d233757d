import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Files that start browsers, train models or run whole analyses, the longest first. */
const SLOW = [/\/e2e\//, /nothing-lost|train|analys|\/cluster\//, /\/(models|inference|classifier)\/|inject|template/];

/** With no times from an earlier run, Vitest goes by size, and a short file of slow tests may end the run alone. */
export class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId, project }: TestSpecification) =>
      [...SLOW, /./].findIndex((pattern) => pattern.test(moduleId.slice(project.config.root.length)));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
