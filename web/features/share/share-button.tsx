import { Share2 } from 'lucide-react';
import { useState } from 'react';
import { IconButton } from '../../ui/button.tsx';
import { onDemand } from '../../ui/on-demand.tsx';

const ShareDialog = onDemand(async () => (await import('./share-dialog.tsx')).ShareDialog);

export function ShareButton() {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <IconButton label="Share" icon={Share2} onClick={() => setOpen(true)} />
      {isOpen && <ShareDialog onClose={() => setOpen(false)} />}
    </>
  );
}
