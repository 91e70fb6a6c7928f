import { useQuery } from '@tanstack/react-query';
import { Link, Outlet } from '@tanstack/react-router';
import { sessionQuery } from '../../api/queries.ts';
import { AccountMenu } from '../../features/account/account-menu.tsx';
import { ThemeMenu } from '../../ui/theme-menu.tsx';
import { NAVIGATION } from './navigation.ts';

function Navigation() {
  const permissions = useQuery(sessionQuery).data?.permissions ?? [];
  return (
    <nav
      aria-label="Main"
      className="flex gap-0.5 max-md:order-last max-md:w-full max-md:justify-between max-md:overflow-x-auto max-md:p-0.5 md:flex-1 md:flex-col"
    >
      {NAVIGATION.filter(({ needs }) => !needs || permissions.includes(needs)).map(({ to, label, icon: Icon }) => (
        <Link
          key={label}
          to={to}
          activeOptions={{ includeSearch: false }}
          className="group flex h-8 shrink-0 items-center gap-2.5 rounded-md px-2.5 font-medium text-muted hover:bg-subtle hover:text-ink aria-[current=page]:bg-subtle aria-[current=page]:text-ink"
        >
          <Icon aria-hidden className="size-4" />
          {/* A phone has room to name the current page alone. */}
          <span className="max-md:not-group-aria-[current=page]:sr-only">{label}</span>
        </Link>
      ))}
    </nav>
  );
}

/** A column beside the page, or on a phone a bar above it. */
export function Shell() {
  return (
    <div className="min-h-dvh md:flex">
      <a href="#page" className="floating fixed top-2 left-2 z-50 px-3 py-2 not-focus:-translate-y-20">
        Skip to the page
      </a>
      <header className="flex shrink-0 gap-x-2 gap-y-1 bg-surface p-2 max-md:flex-wrap max-md:items-center max-md:border-b md:sticky md:top-0 md:h-dvh md:w-56 md:flex-col md:gap-y-3 md:border-r md:p-3">
        <Link to="/" className="flex h-8 items-center gap-2 rounded-md px-1.5 text-base font-semibold">
          <img src="/icon.svg" alt="" className="size-6" />
          Runnel
        </Link>
        <Navigation />
        <div className="flex min-w-0 items-center gap-1 max-md:flex-1 max-md:justify-end md:justify-between md:border-t md:pt-3">
          <AccountMenu />
          <ThemeMenu />
        </div>
      </header>
      <main id="page" tabIndex={-1} className="min-w-0 flex-1 outline-none">
        <div className="mx-auto grid max-w-5xl grid-cols-1 gap-4 p-4 sm:p-8">
          <Outlet />
        </div>
      </main>
    </div>
  );
}
