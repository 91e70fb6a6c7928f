import { Copy } from 'lucide-react';
import { toast } from 'sonner';
import { IconButton } from './button.tsx';

const SHOWN_CHARACTERS = 20_000;

export async function copyText(text: string, notice = 'Copied'): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(notice);
  } catch {
    toast.error('The browser refused to copy. Select the text and copy it by hand');
  }
}

export function CodeBlock({ label, text }: { label: string; text: string }) {
  return (
    <section aria-label={label} className="min-w-0">
      <div className="flex items-center justify-between text-xs font-medium text-muted">
        {label}
        <IconButton label={`Copy ${label}`} icon={Copy} onClick={() => copyText(text)} />
      </div>
      <pre className="rounded-md bg-subtle p-2.5 font-mono text-xs whitespace-pre-wrap wrap-anywhere">
        {text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}\n… copy it to get the rest` : text}
      </pre>
    </section>
  );
}
