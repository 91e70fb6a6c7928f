import { createRootRoute, createRoute, createRouter, lazyRouteComponent } from '@tanstack/react-router';
import { catalogueQuery } from './api/queries.ts';
import { queryClient } from './api/query-client.ts';
import { LoadSession, RequireSignIn } from './features/account/require-sign-in.tsx';
import type { RunFilter } from './features/runs/run-filter.ts';
import type { DashboardView } from './pages/dashboard/dashboard-page.tsx';
import { Shell } from './pages/shell/shell.tsx';
import { NotFound } from './ui/not-found.tsx';

/** Search parameters as text. The server judges their values, and says what is wrong with one. */
const textsOf = <Search,>(search: Record<string, unknown>) =>
  Object.fromEntries(
    Object.entries(search).map(([name, value]) => [name, value ? String(value) : undefined]),
  ) as Search;

const root = createRootRoute({ component: LoadSession, notFoundComponent: NotFound });
const signedIn = createRoute({ getParentRoute: () => root, id: 'signed-in', component: RequireSignIn });
/** Pages inside the app's navigation. The editor has the whole window instead. */
const shell = createRoute({ getParentRoute: () => signedIn, id: 'shell', component: Shell });
const settings = createRoute({
  getParentRoute: () => shell,
  path: '/settings',
  component: lazyRouteComponent(() => import('./pages/settings/settings-page.tsx'), 'SettingsPage'),
});

const routeTree = root.addChildren([
  createRoute({
    getParentRoute: () => root,
    path: '/setup',
    component: lazyRouteComponent(() => import('./pages/account/setup-page.tsx'), 'SetupPage'),
  }),
  createRoute({
    getParentRoute: () => root,
    path: '/reset',
    component: lazyRouteComponent(() => import('./pages/account/reset-page.tsx'), 'ResetPage'),
  }),
  createRoute({
    getParentRoute: () => root,
    path: '/sign-up',
    component: lazyRouteComponent(() => import('./pages/account/sign-up-page.tsx'), 'SignUpPage'),
  }),
  createRoute({
    getParentRoute: () => root,
    path: '/invitation',
    component: lazyRouteComponent(() => import('./pages/account/invitation-page.tsx'), 'InvitationPage'),
  }),
  createRoute({
    getParentRoute: () => root,
    path: '/share/$token',
    component: lazyRouteComponent(() => import('./pages/share/shared-page.tsx'), 'SharedPage'),
  }),
  createRoute({
    getParentRoute: () => root,
    path: '/chat/$workflowId/$nodeId',
    component: lazyRouteComponent(() => import('./pages/chat/chat-page.tsx'), 'ChatPage'),
  }),
  signedIn.addChildren([
    createRoute({
      getParentRoute: () => signedIn,
      path: '/authorize',
      component: lazyRouteComponent(() => import('./pages/settings/consent-page.tsx'), 'ConsentPage'),
    }),
    shell.addChildren([
      settings.addChildren([
        createRoute({
          getParentRoute: () => settings,
          path: '/mcp',
          component: lazyRouteComponent(() => import('./pages/settings/mcp-page.tsx'), 'McpPage'),
        }),
        createRoute({
          getParentRoute: () => settings,
          path: '/members',
          component: lazyRouteComponent(() => import('./pages/settings/members-page.tsx'), 'MembersPage'),
        }),
        createRoute({
          getParentRoute: () => settings,
          path: '/keys',
          component: lazyRouteComponent(() => import('./pages/settings/keys-page.tsx'), 'KeysPage'),
        }),
        createRoute({
          getParentRoute: () => settings,
          path: '/audit',
          component: lazyRouteComponent(() => import('./pages/settings/audit-page.tsx'), 'AuditPage'),
        }),
        createRoute({
          getParentRoute: () => settings,
          path: '/workspace',
          component: lazyRouteComponent(() => import('./pages/settings/workspace-page.tsx'), 'WorkspacePage'),
        }),
        createRoute({
          getParentRoute: () => settings,
          path: '/profile',
          component: lazyRouteComponent(() => import('./pages/account/profile-page.tsx'), 'ProfilePage'),
        }),
      ]),
      createRoute({
        getParentRoute: () => shell,
        path: '/',
        component: lazyRouteComponent(() => import('./pages/workflows/workflows-page.tsx'), 'WorkflowsPage'),
      }),
      createRoute({
        getParentRoute: () => shell,
        path: '/workflows',
        component: lazyRouteComponent(() => import('./pages/workflows/latest-workflow.tsx'), 'LatestWorkflow'),
      }),
      createRoute({
        getParentRoute: () => shell,
        path: '/dashboard',
        validateSearch: textsOf<DashboardView>,
        component: lazyRouteComponent(() => import('./pages/dashboard/dashboard-page.tsx'), 'DashboardPage'),
      }),
      createRoute({
        getParentRoute: () => shell,
        path: '/runs',
        validateSearch: textsOf<RunFilter>,
        component: lazyRouteComponent(() => import('./pages/runs/runs-page.tsx'), 'RunsPage'),
      }),
      createRoute({
        getParentRoute: () => shell,
        path: '/approvals',
        component: lazyRouteComponent(() => import('./pages/runs/approvals-page.tsx'), 'ApprovalsPage'),
      }),
      createRoute({
        getParentRoute: () => shell,
        path: '/connections',
        component: lazyRouteComponent(() => import('./pages/connections/connections-page.tsx'), 'ConnectionsPage'),
      }),
      createRoute({
        getParentRoute: () => shell,
        path: '/store',
        component: lazyRouteComponent(() => import('./pages/connections/store-page.tsx'), 'StorePage'),
      }),
      createRoute({
        getParentRoute: () => shell,
        path: '/variables',
        component: lazyRouteComponent(() => import('./pages/connections/variables-page.tsx'), 'VariablesPage'),
      }),
    ]),
    createRoute({
      getParentRoute: () => signedIn,
      path: '/runs/$runId',
      component: lazyRouteComponent(() => import('./pages/runs/run-page.tsx'), 'RunPage'),
    }),
    createRoute({
      getParentRoute: () => signedIn,
      path: '/workflows/$workflowId',
      validateSearch: textsOf<{ run?: string }>,
      // Side by side with the editor's script.
      loader: () => void queryClient.prefetchQuery(catalogueQuery),
      component: lazyRouteComponent(() => import('./pages/editor/editor-page.tsx'), 'EditorPage'),
    }),
  ]),
]);

export const router = createRouter({ routeTree, defaultPreload: 'intent' });

declare module '@tanstack/react-router' {
  interface Register {
    router: typeof router;
  }
}
