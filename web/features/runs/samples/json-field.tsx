import type { KeyboardEvent } from 'react';
import { TextEditor } from '../../../fields/text-editor.tsx';
import { Field } from '../../../ui/field.tsx';

interface JsonFieldProps {
  label: string;
  hint: string;
  problem?: string;
  text: string;
  onChange(text: string): void;
  /** For Ctrl or Cmd with Enter. */
  onSubmit(): void;
}

export function JsonField({ label, hint, problem, text, onChange, onSubmit }: JsonFieldProps) {
  function submitOnShortcut(event: KeyboardEvent) {
    if (event.key !== 'Enter' || !(event.metaKey || event.ctrlKey)) return;
    event.preventDefault();
    event.stopPropagation();
    onSubmit();
  }
  return (
    <div onKeyDownCapture={submitOnShortcut}>
      <Field label={label} hint={hint} problems={problem ? [problem] : []}>
        {(control) => <TextEditor control={control} shape="code" language="json" text={text} onChange={onChange} />}
      </Field>
    </div>
  );
}
