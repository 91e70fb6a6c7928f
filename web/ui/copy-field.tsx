import { Copy } from 'lucide-react';
import { Button } from './button.tsx';
import { copyText } from './code-block.tsx';
import { Field, Input } from './field.tsx';

export function CopyField({ label, hint, value }: { label: string; hint?: string; value: string }) {
  return (
    <Field label={label} hint={hint}>
      {(control) => (
        <div className="flex gap-2">
          <Input
            {...control}
            readOnly
            value={value}
            className="font-mono text-xs"
            onFocus={({ target }) => target.select()}
          />
          <Button icon={Copy} onClick={() => copyText(value)}>
            Copy
          </Button>
        </div>
      )}
    </Field>
  );
}
