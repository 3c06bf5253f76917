import { basename } from 'node:path';
import type { ReactNode } from 'react';
import { isActive } from '../framework/background/job.ts';
import { describeOutputs } from '../framework/tool-outputs.ts';
import { dataOf } from './data/open-data.ts';
import { latestOfChain } from './jobs/chain.ts';
import { jobName } from './jobs/describe.ts';
import { projectPlace } from './project/pages.tsx';
import { ProjectWizard } from './project/wizard.tsx';
import { FormScreen } from './screens/form-screen.tsx';
import { HomeScreen } from './screens/home-screen.tsx';
import { JobScreen, JobsScreen } from './screens/jobs-screen.tsx';
import { OpenScreen, RecordScreen } from './screens/open-screen.tsx';
import { SamplesScreen } from './screens/samples-screen.tsx';
import { WizardScreen } from './screens/wizard-screen.tsx';
import { sentence } from './widgets/text.ts';
import { wizardNamed } from './wizards/catalog.ts';
import type { Route, Workbench } from './workbench.ts';

export interface Place {
  title: string;
  /** The first paragraph of its help. */
  about: string;
  /** Whether the header shows the open data, which a job or a matrix may have nothing to do with. */
  showsData: boolean;
  screen: ReactNode;
}

export function placeOf(route: Route, workbench: Workbench): Place {
  const { toolNamed, jobs, data, project, back } = workbench;
  switch (route.screen) {
    case 'home':
      return {
        title: project ? 'Tools' : 'Home',
        about:
          'New here? Choose "Start a project", and take the HapMap sample if you have no file at hand. Every tool asks for data when none is open, and shows the command that does the same in a script.',
        showsData: true,
        screen: <HomeScreen />,
      };
    case 'project':
      return projectPlace(route, workbench);
    case 'new-project':
      return {
        title: 'Start a project',
        about:
          'A project holds your data, your decisions and the analyses of a paper. Enter takes what is offered, and Esc goes back. Nothing is written before the last step.',
        showsData: true,
        screen: <ProjectWizard />,
      };
    case 'open':
      return {
        title: 'Open data',
        about:
          'Type a path or move in the list. The format is told from the content, and only the start of a file is read. Several files become one data set: chromosomes are put end to end, and populations side by side.',
        showsData: false,
        screen: <OpenScreen data={route.data} from={route.from} onOpen={back} onBack={back} />,
      };
    case 'samples':
      return {
        title: 'Samples',
        about:
          'Flagged samples come first, and the lines under the table say why. Leaving saves your edits as new files under peas-results, which every later command names with --pops and --remove. Your own files are never changed.',
        showsData: false,
        screen: <SamplesScreen {...route} />,
      };
    case 'record':
      return {
        title: `Results: ${basename(route.path).replace(/\.run\.json$/, '')}`,
        about: 'A run as its record holds it. Its tables are read from the files beside the record.',
        showsData: false,
        screen: <RecordScreen path={route.path} />,
      };
    case 'form': {
      const tool = toolNamed(route.tool);
      const outputs = describeOutputs(tool.outputs)
        .map(({ name, about }) => `\n${name}: ${about}`)
        .join('');
      return {
        title: tool.title,
        about: `${tool.purpose}. Typing replaces the value under the cursor. The line after $ does the same in a shell.${outputs}`,
        showsData: tool.input === 'genotypes',
        screen: <FormScreen tool={tool} request={route.request} />,
      };
    }
    case 'wizard': {
      const wizard = wizardNamed(route.wizard);
      return {
        title: wizard.title,
        about: `${wizard.purpose}. Enter takes what is offered, and Esc goes back with your answers kept. Nothing runs or is written before the review in the last step.`,
        showsData: true,
        screen: <WizardScreen wizard={wizard} preset={route.preset} />,
      };
    }
    case 'job': {
      const job = latestOfChain(jobs.all, route.id);
      const state = !job || isActive(job) ? 'running' : job.state;
      return {
        title: `${state === 'done' ? 'Results' : sentence(state)}${job ? `: ${jobName(job)}` : ''}`,
        about:
          'A job is a process of its own: it goes on if you leave this screen, quit, or lose the connection. Its results stay in the list of jobs.',
        showsData: job !== undefined && JSON.stringify(dataOf(job.request)) === JSON.stringify(data && dataOf(data)),
        screen: <JobScreen id={route.id} onFailure={route.onFailure} />,
      };
    }
    case 'jobs':
      return {
        title: 'Jobs',
        about:
          'Every run from the workbench, from --detach and from --slurm, in this login and in earlier ones. In a shell, peas jobs lists the same.',
        showsData: false,
        screen: <JobsScreen />,
      };
  }
}
