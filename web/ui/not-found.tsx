import { Link } from '@tanstack/react-router';
import { Notice } from './states.tsx';

export function NotFound() {
  return (
    <main className="flex h-dvh">
      <Notice title="There is nothing at this address">
        <Link to="/" className="text-accent underline">
          Go to your workflows
        </Link>
      </Notice>
    </main>
  );
}
