import { javascript } from '@codemirror/lang-javascript';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { Copy } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { IconButton } from '../../ui/button.tsx';
import { copyText } from '../../ui/code-block.tsx';

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--accent)' },
  { tag: [tags.string, tags.special(tags.string)], color: 'var(--warn)' },
  { tag: [tags.number, tags.bool, tags.null, tags.typeName], color: 'var(--busy)' },
  { tag: tags.comment, color: 'var(--muted)' },
]);

const look = EditorView.theme({
  '&': { height: '100%' },
  '& .cm-scroller': { fontFamily: 'inherit', lineHeight: '1.6' },
  '& .cm-gutters': { background: 'var(--page)', color: 'var(--muted)', border: 'none', paddingLeft: '4px' },
});

/** Read-only code. Only the lines in view are drawn, so a file may be of any length. */
export function Source({ label, text, isScript = true }: { label: string; text: string; isScript?: boolean }) {
  const box = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);

  useEffect(() => {
    const editor = new EditorView({
      parent: box.current ?? undefined,
      extensions: [
        look,
        lineNumbers(),
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ 'aria-label': label, inputmode: 'none', tabindex: '0' }),
        isScript ? [javascript({ typescript: true }), syntaxHighlighting(colours)] : EditorView.lineWrapping,
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, [label, isScript]);

  // After every render, since the editor above may be a new one.
  useEffect(() => {
    const doc = view.current?.state.doc;
    if (doc && doc.toString() !== text) view.current?.dispatch({ changes: { from: 0, to: doc.length, insert: text } });
  });

  return (
    <div className="relative min-h-40 flex-1 overflow-hidden rounded-md border bg-page">
      <div ref={box} className="absolute inset-0 font-mono text-xs" />
      <IconButton
        label="Copy the code"
        icon={Copy}
        className="absolute top-1 right-3 border bg-surface"
        onClick={() => copyText(text)}
      />
    </div>
  );
}
