import type { ReactNode } from 'react';
import type { Permission } from '../../worker/workflow/roles.ts';
import { useCan } from './permissions.ts';

/** Leaves out controls that the server would refuse. */
export const OnlyWith = ({ permission, children }: { permission: Permission; children: ReactNode }) =>
  useCan(permission) && children;
