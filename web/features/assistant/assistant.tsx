import { Sparkles } from 'lucide-react';
import { useMemo, useRef, useState } from 'react';
import { type Command, runCommand, useCommands } from '../../draft/commands.ts';
import { useEditorStore } from '../../draft/store.ts';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { Keys } from '../../ui/keys.tsx';
import { onDemand } from '../../ui/on-demand.tsx';

const PromptBar = onDemand(async () => (await import('./prompt-bar.tsx')).PromptBar);

/** The button over the canvas, and the bar that it opens. */
export function Assistant() {
  const store = useEditorStore();
  const button = useRef<HTMLButtonElement>(null);
  const [opened, setOpened] = useState<{ key: string; run?: string }>();

  useCommands(
    useMemo(
      (): Command[] => [
        {
          id: 'assistant',
          label: 'Ask AI',
          icon: Sparkles,
          keys: ['Mod+K'],
          scope: 'anywhere',
          run() {
            setOpened((current) => current ?? { key: 'prompt' });
            document.getElementById('assistant-prompt')?.focus();
          },
        },
        {
          id: 'explain-run',
          label: 'Explain and fix the open run',
          icon: Sparkles,
          isEnabled: () => store.getState().runId !== undefined,
          run: () => setOpened({ key: String(performance.now()), run: store.getState().runId }),
        },
      ],
      [store],
    ),
  );

  function close() {
    setOpened(undefined);
    requestAnimationFrame(() => button.current?.focus());
  }

  if (opened) return <PromptBar key={opened.key} run={opened.run} onClose={close} />;
  return (
    <Button
      ref={button}
      icon={Sparkles}
      className="absolute right-3 bottom-6 z-10"
      onClick={() => runCommand(store, 'assistant')}
    >
      Ask AI
      <Keys keys="Mod+K" />
    </Button>
  );
}

export function ExplainButton() {
  const store = useEditorStore();
  if (!useCan('write')) return null;
  return (
    <Button size="small" icon={Sparkles} onClick={() => runCommand(store, 'explain-run')}>
      Explain and fix
    </Button>
  );
}
