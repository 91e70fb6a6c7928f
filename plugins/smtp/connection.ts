import { defineConnection, field, toBase64, z } from '../_sdk/index.ts';
import { withServer } from './server.ts';

export const connection = defineConnection({
  type: 'smtp',
  label: 'SMTP',
  description: "Any mail provider's outgoing server",
  fields: z.object({
    host: field
      .text('Server', { example: 'smtp.example.com' })
      .trim()
      .regex(/^[\w.-]+$/, 'Give its name alone, with no port'),
    port: field
      .number('Port', { description: '465 or 587. Cloudflare does not allow 25' })
      .int()
      .min(1)
      .max(65_535)
      .default(465),
    username: field.text('User').trim().optional(),
    // Not trimmed, since spaces may be part of it.
    password: z
      .string()
      .min(1)
      .meta({ title: 'Password', description: 'Many providers want an app password here', secret: true })
      .optional(),
    from: field
      .text('Sender', { description: 'The user by default', example: 'Shop <shop@example.com>', keepsSecrets: true })
      .optional(),
    security: field
      .select('Encryption', ['auto', 'tls', 'starttls', 'none'], {
        description: 'Automatic is TLS on port 465, and STARTTLS on any other. None sends the password in the clear',
        group: 'Advanced',
      })
      .default('auto'),
  }),
  derivedSecrets: ({ username = '', password }) => (password ? [toBase64(`\0${username}\0${password}`)] : []),
  test: (context) => withServer(context, (transport) => transport.verify()),
});
