import { ArrowDownUp, Download, Upload } from 'lucide-react';
import { Menu } from '../../ui/menu.tsx';
import { chooseFiles, download } from './files.ts';
import { useImport } from './use-import.tsx';

/** For the list of workflows. */
export function TransferMenu() {
  const { canImport, start, overlay } = useImport();
  const items = [
    canImport && { label: 'Import a file', icon: Upload, onSelect: () => chooseFiles(start) },
    { label: 'Export all as JSON', icon: Download, onSelect: () => download('/export') },
  ];
  const label = canImport ? 'Import or export' : 'Export';
  return (
    <>
      <Menu label={label} tone="plain" icon={ArrowDownUp} items={items}>
        <span className="max-sm:sr-only">{label}</span>
      </Menu>
      {overlay}
    </>
  );
}
