import type { LinkProps } from '@tanstack/react-router';
import {
  Archive,
  Braces,
  ChartColumn,
  History,
  type LucideIcon,
  Plug,
  Settings,
  UserCheck,
  Workflow,
} from 'lucide-react';
import type { Permission } from '../../../worker/workflow/roles.ts';

interface Destination {
  to: LinkProps['to'];
  label: string;
  icon: LucideIcon;
  /** Without this permission, the link is left out. */
  needs?: Permission;
}

/** The app's navigation, in order. A page takes a line here and one in router.tsx. */
export const NAVIGATION: Destination[] = [
  { to: '/', label: 'Workflows', icon: Workflow },
  { to: '/dashboard', label: 'Dashboard', icon: ChartColumn },
  { to: '/runs', label: 'Runs', icon: History },
  { to: '/approvals', label: 'Approvals', icon: UserCheck },
  { to: '/connections', label: 'Connections', icon: Plug },
  { to: '/variables', label: 'Variables', icon: Braces },
  { to: '/store', label: 'Store', icon: Archive },
  { to: '/settings', label: 'Settings', icon: Settings },
];
