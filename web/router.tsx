import { createRootRoute, createRoute, createRouter, lazyRouteComponent } from '@tanstack/react-router';
import { RequireSignIn } from './account/require-sign-in.tsx';
import { SetupPage } from './account/setup-page.tsx';
import { NotFound } from './shell/not-found.tsx';
import { Shell } from './shell/shell.tsx';
import { WorkflowsPage } from './workflows/workflows-page.tsx';

const root = createRootRoute({ notFoundComponent: NotFound });
const signedIn = createRoute({ getParentRoute: () => root, id: 'signed-in', component: RequireSignIn });
/** Pages inside the app's navigation. The editor has the whole window instead. */
const shell = createRoute({ getParentRoute: () => signedIn, id: 'shell', component: Shell });

const routeTree = root.addChildren([
  createRoute({ getParentRoute: () => root, path: '/setup', component: SetupPage }),
  signedIn.addChildren([
    shell.addChildren([
      createRoute({ getParentRoute: () => shell, path: '/', component: WorkflowsPage }),
      createRoute({
        getParentRoute: () => shell,
        path: '/connections',
        component: lazyRouteComponent(() => import('./connections/connections-page.tsx'), 'ConnectionsPage'),
      }),
      createRoute({
        getParentRoute: () => shell,
        path: '/variables',
        component: lazyRouteComponent(() => import('./connections/variables-page.tsx'), 'VariablesPage'),
      }),
    ]),
    createRoute({
      getParentRoute: () => signedIn,
      path: '/workflows/$workflowId',
      component: lazyRouteComponent(() => import('./editor/editor-page.tsx'), 'EditorPage'),
    }),
  ]),
]);

export const router = createRouter({ routeTree, defaultPreload: 'intent' });

declare module '@tanstack/react-router' {
  interface Register {
    router: typeof router;
  }
}
