import { useMutation } from '@tanstack/react-query';
import { ArrowUp, Paperclip, X } from 'lucide-react';
import { type KeyboardEvent, useRef, useState } from 'react';
import { limits } from '../../../worker/workflow/limits.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Textarea } from '../../ui/field.tsx';
import { type Draft, randomName } from './conversation.ts';

const emptyDraft = (): Draft => ({ text: '', files: [], key: randomName() });

interface ComposerProps {
  allowsFiles: boolean;
  onSend(draft: Draft): Promise<void>;
}

/** Where a message is written. It is cleared only once the server has the message. */
export function Composer({ allowsFiles, onSend }: ComposerProps) {
  const [draft, setDraft] = useState(emptyDraft);
  const picker = useRef<HTMLInputElement>(null);
  const sending = useMutation({
    mutationFn: onSend,
    onSuccess: () => setDraft(emptyDraft()),
    meta: { showsOwnError: true },
  });
  const change = (changes: Partial<Draft>) => setDraft({ ...draft, ...changes, key: randomName() });
  const canSend = !sending.isPending && (draft.text.trim() !== '' || draft.files.length > 0);

  function sendOnEnter(event: KeyboardEvent) {
    if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
    event.preventDefault();
    if (canSend) sending.mutate(draft);
  }

  return (
    <div className="grid grid-cols-1 gap-2">
      {sending.error && (
        <p role="alert" className="text-xs text-bad">
          {sending.error.message}
        </p>
      )}
      <div className="flex flex-wrap gap-1.5 empty:hidden">
        {draft.files.map((file, index) => (
          <Button
            key={index}
            size="small"
            icon={X}
            aria-label={`Remove ${file.name}`}
            className="max-w-56"
            onClick={() => change({ files: draft.files.toSpliced(index, 1) })}
          >
            <span className="truncate">{file.name}</span>
          </Button>
        ))}
      </div>
      <div className="flex items-end gap-1.5">
        {allowsFiles && <IconButton label="Attach files" icon={Paperclip} onClick={() => picker.current?.click()} />}
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          onChange={({ target }) => {
            change({ files: [...draft.files, ...(target.files ?? [])] });
            target.value = '';
          }}
        />
        <Textarea
          aria-label="Message"
          placeholder="Write a message"
          rows={1}
          maxLength={limits.chatCharacters}
          readOnly={sending.isPending}
          className="min-h-8! min-w-0 flex-1 resize-none"
          value={draft.text}
          onChange={({ target }) => change({ text: target.value })}
          onKeyDown={sendOnEnter}
        />
        <IconButton
          label="Send"
          tone="primary"
          icon={ArrowUp}
          disabled={!canSend}
          onClick={() => sending.mutate(draft)}
        />
      </div>
    </div>
  );
}
