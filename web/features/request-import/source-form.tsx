import { FileUp } from 'lucide-react';
import { type ClipboardEvent, useRef, useState } from 'react';
import { Button } from '../../ui/button.tsx';
import { DialogActions } from '../../ui/dialog.tsx';
import { Field, Textarea } from '../../ui/field.tsx';
import { Problem } from '../../ui/form.tsx';

/** Laying out a longer text would freeze the page, so it is read without being shown. */
const LONGEST_SHOWN = 50_000;

interface SourceFormProps {
  isReading: boolean;
  error: Error | null;
  onRead(source: string | File): void;
}

export function SourceForm({ isReading, error, onRead }: SourceFormProps) {
  const [text, setText] = useState('');
  const picker = useRef<HTMLInputElement>(null);

  function paste(event: ClipboardEvent) {
    const pasted = event.clipboardData.getData('text');
    if (pasted.length <= LONGEST_SHOWN) return;
    event.preventDefault();
    onRead(pasted);
  }

  return (
    <div className="grid grid-cols-1 gap-3">
      <Field
        label="A curl command or an OpenAPI document"
        hint="It is read in your browser. OpenAPI may be version 2 or 3, as JSON or YAML"
      >
        {(control) => (
          <Textarea
            {...control}
            autoFocus
            spellCheck={false}
            className="min-h-36 font-mono text-xs"
            placeholder="curl https://api.example.com/orders -H 'Authorization: Bearer …'"
            value={text}
            onChange={({ target }) => setText(target.value)}
            onPaste={paste}
          />
        )}
      </Field>
      {error && <Problem>{error.message}</Problem>}
      <input
        ref={picker}
        hidden
        type="file"
        aria-label="OpenAPI file"
        onChange={({ target }) => {
          if (target.files?.[0]) onRead(target.files[0]);
          target.value = '';
        }}
      />
      <DialogActions>
        <Button icon={FileUp} disabled={isReading} onClick={() => picker.current?.click()}>
          Choose a file
        </Button>
        <Button tone="primary" disabled={isReading || !text.trim()} onClick={() => onRead(text)}>
          {isReading ? 'Reading…' : 'Read'}
        </Button>
      </DialogActions>
    </div>
  );
}
