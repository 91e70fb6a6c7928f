import { z } from 'zod';

export const nameField = z.string().trim().min(1).max(100);
export const emailField = z.string().trim().toLowerCase().max(254).pipe(z.email());
export const newPasswordField = z.string().min(8).max(128);
export const tokenField = z.string().trim().max(200);
