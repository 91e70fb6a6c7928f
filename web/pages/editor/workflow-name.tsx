import { useEffect } from 'react';
import { useGesture } from '../../draft/gesture.ts';
import { useEditor } from '../../draft/store.ts';

export function WorkflowName() {
  const name = useEditor((state) => state.document.name);
  const { edit, boundary } = useGesture();
  useEffect(() => {
    document.title = `${name} · Runnel`;
    return () => {
      document.title = 'Runnel';
    };
  }, [name]);
  return (
    <input
      {...boundary}
      aria-label="Workflow name"
      className="field-sizing-content h-8 max-w-md min-w-16 truncate rounded-md px-2 text-[15px] font-semibold hover:bg-subtle"
      readOnly={useEditor((state) => state.isReadOnly)}
      maxLength={500}
      value={name}
      onChange={({ target }) => edit({ op: 'updateWorkflow', set: { name: target.value } })}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
    />
  );
}
