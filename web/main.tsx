import { QueryClientProvider } from '@tanstack/react-query';
import { RouterProvider } from '@tanstack/react-router';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Toaster } from 'sonner';
import { sessionQuery } from './api/queries.ts';
import { queryClient } from './api/query-client.ts';
import { router } from './router.tsx';
import { followSystemTheme } from './ui/theme.ts';
import './styles.css';

followSystemTheme();
// Asked for now, so that the answer does not wait for the page's own script.
void queryClient.prefetchQuery(sessionQuery);
// A font that comes after the text has the page laid out twice.
void document.fonts.load('1em "Inter Variable", "Geist Mono Variable"').catch(() => undefined);

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <RouterProvider router={router} />
      <Toaster position="bottom-center" theme="system" />
    </QueryClientProvider>
  </StrictMode>,
);
