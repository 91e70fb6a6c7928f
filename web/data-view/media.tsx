import { Download, File as FileIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { FileReference } from '../../worker/shapes/common.ts';
import { formatBytes } from '../../worker/workflow/limits.ts';
import { Dialog } from '../ui/dialog.tsx';
import { fileUrlOf } from './references.ts';

/** `url` has been through `webUrlOf`. */
export const WebLink = ({ url, children }: { url: string; children?: ReactNode }) => (
  <a href={url} target="_blank" rel="noreferrer" className="text-accent underline wrap-anywhere">
    {children ?? url}
  </a>
);

export function Picture({ url, name }: { url: string; name: string }) {
  const [isZoomed, setZoomed] = useState(false);
  const [hasFailed, setFailed] = useState(false);
  if (hasFailed) return <p className="text-xs text-muted">The image could not be loaded.</p>;
  return (
    <>
      <button
        type="button"
        title="Enlarge"
        className="w-fit cursor-zoom-in overflow-hidden rounded-lg border"
        onClick={() => setZoomed(true)}
      >
        <img src={url} alt={name} className="max-h-56 min-h-8 object-contain" onError={() => setFailed(true)} />
      </button>
      {isZoomed && (
        <Dialog title={name} size="full" onClose={() => setZoomed(false)}>
          <img src={url} alt={name} className="mx-auto max-h-[65vh]" />
        </Dialog>
      )}
    </>
  );
}

export const Video = ({ url }: { url: string }) => (
  // biome-ignore lint/a11y/useMediaCaption: a step's output comes without captions
  <video src={url} controls preload="metadata" className="max-h-56 rounded-lg border" />
);

export function FileView({ file }: { file: FileReference }) {
  const url = fileUrlOf(file);
  return (
    <>
      {file.type.startsWith('image/') && <Picture key={url} url={url} name={file.name} />}
      {file.type.startsWith('video/') && <Video url={url} />}
      <a
        href={url}
        download={file.name}
        className="flex items-center gap-2 rounded-lg border px-2.5 py-2 hover:bg-subtle"
      >
        <FileIcon aria-hidden className="size-4 shrink-0 text-muted" />
        <span className="min-w-0 flex-1 truncate font-medium">{file.name}</span>
        <span className="text-xs whitespace-nowrap text-muted">{formatBytes(file.size)}</span>
        <Download role="img" aria-label="Download" className="size-4 shrink-0 text-muted" />
      </a>
    </>
  );
}
