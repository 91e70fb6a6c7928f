import { Link, Navigate, Outlet, useLocation } from '@tanstack/react-router';
import { useSession } from '../../session/session.ts';
import { PageHeader } from '../../ui/page.tsx';
import { Notice } from '../../ui/states.tsx';

const PAGES = [
  { to: '/settings/members', label: 'Members', needs: 'read' },
  { to: '/settings/keys', label: 'API keys', needs: 'write' },
  { to: '/settings/mcp', label: 'MCP', needs: 'read' },
  { to: '/settings/audit', label: 'Audit log', needs: 'manage' },
  { to: '/settings/workspace', label: 'Workspace', needs: 'read' },
  { to: '/settings/profile', label: 'Profile', needs: 'read' },
] as const;

export function SettingsPage() {
  const { user, permissions } = useSession();
  const path = useLocation({ select: ({ pathname }) => pathname.replace(/\/$/, '') });
  if (user?.isGuest) return <Navigate to="/sign-up" replace />;
  if (path === '/settings') return <Navigate to="/settings/members" replace />;
  const offered = PAGES.filter(({ needs }) => permissions.includes(needs));
  const isWithheld = PAGES.some((page) => page.to === path && !offered.includes(page));
  return (
    <div className="grid grid-cols-1 content-start gap-6">
      <div className="grid grid-cols-1 gap-2">
        <PageHeader title="Settings" />
        <nav
          aria-label="Settings"
          className="flex flex-wrap gap-x-2.5 border-b max-sm:justify-between max-sm:text-xs sm:gap-x-6"
        >
          {offered.map(({ to, label }) => (
            <Link
              key={to}
              to={to}
              className="-mb-px border-b-2 border-transparent py-2 font-medium text-muted hover:text-ink aria-[current=page]:border-accent aria-[current=page]:text-ink"
            >
              {label}
            </Link>
          ))}
        </nav>
      </div>
      {isWithheld ? <Notice title="Your role does not allow this">An owner can change your role.</Notice> : <Outlet />}
    </div>
  );
}
