// A run of `check` that needs the readers of engineers' own files. A check of `.panel` files never
// loads it.
import { whenLoaded } from '../readers/loading';
import { checkProgram } from '../rules/check';
import { addToReport } from './add-to-report';
import type { CheckRequest } from './check-run';
import { openProject } from './project';
import { emptyReport, type Report, unreadableFile } from './report';
import { withProgress } from './terminal';

export async function checkProject(request: CheckRequest): Promise<Report> {
  const project = await openProject(request.files, request);
  const report = emptyReport(project.files);
  report.diagnostics.push(
    ...project.unreadable.map(({ path, error }) => unreadableFile(path, error)),
  );
  for (const read of withProgress(project.programs, 'Checking', ({ path }) => path)) {
    const checked = checkProgram(await whenLoaded(read.program));
    await addToReport(report, checked, request.fixes, request.withModels);
  }
  return report;
}
