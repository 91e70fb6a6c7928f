import { useEffect, useEffectEvent, useState } from 'react';

export function chooseFiles(onChosen: (files: File[]) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.addEventListener('change', () => input.files?.length && onChosen([...input.files]));
  input.click();
}

/** The server names the file. */
export function download(path: string): void {
  Object.assign(document.createElement('a'), { href: `/api${path}`, download: '' }).click();
}

/** Takes files that are dropped anywhere on the page, and says whether some are over it now. */
export function useDroppedFiles(onDropped: (files: File[]) => void): boolean {
  const [isOver, setOver] = useState(false);
  const handle = useEffectEvent((event: DragEvent) => {
    const isForAField = event.target instanceof Element && event.target.closest('input[type=file], [role=dialog]');
    if (!event.dataTransfer?.types.includes('Files')) return;
    if (event.type === 'dragleave') return event.relatedTarget || setOver(false);
    const isOurs = !isForAField && !event.defaultPrevented;
    setOver(isOurs && event.type === 'dragover');
    if (!isOurs) return;
    event.preventDefault();
    if (event.type === 'drop') onDropped([...event.dataTransfer.files]);
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, (event) => handle(event), { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return isOver;
}

export function saveText(text: string, name: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
