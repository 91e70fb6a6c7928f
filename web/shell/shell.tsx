import { Link, Outlet } from '@tanstack/react-router';
import { AccountMenu } from '../account/account-menu.tsx';

export function Shell() {
  return (
    <>
      <header className="flex h-12 items-center justify-between border-b bg-surface px-4">
        <Link to="/" className="flex items-center gap-2 text-base font-semibold">
          <img src="/icon.svg" alt="" className="size-6" />
          Runnel
        </Link>
        <AccountMenu />
      </header>
      <main className="mx-auto grid max-w-4xl gap-4 p-4 sm:p-8">
        <Outlet />
      </main>
    </>
  );
}
