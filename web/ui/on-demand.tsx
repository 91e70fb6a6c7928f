import { Component, type ComponentType, lazy, type ReactNode, Suspense } from 'react';
import { Button } from './button.tsx';
import { Notice } from './states.tsx';

/** Keeps a part that fails to load or to render from taking the page, and unsaved work, with it. */
class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError = (error: Error) => ({ error });

  override render() {
    if (!this.state.error) return this.props.children;
    return (
      <Notice title="This part could not be shown">
        {this.state.error.message}
        <Button onClick={() => location.reload()}>Reload</Button>
      </Notice>
    );
  }
}

/** A component whose script loads when it is first shown: `onDemand(async () => (await import('./x.tsx')).X)`. */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>, fallback?: ReactNode) {
  const Loaded = lazy(async () => ({ default: await load() }));
  return (props: Props) => (
    <Boundary>
      <Suspense fallback={fallback}>
        <Loaded {...props} />
      </Suspense>
    </Boundary>
  );
}
