import { defineAction, field, z } from '../_sdk/index.ts';

export const code = defineAction({
  slug: 'code',
  label: 'Code',
  description: 'Runs JavaScript in a sandbox',
  keywords: ['javascript', 'js', 'script', 'function'],
  input: z.object({
    input: field
      .json('Input', { description: 'All that the code can see of the run', example: '{{ trigger }}' })
      .optional(),
    code: field.code('Code', 'javascript', {
      description: 'The body of a function that sees input, and returns the output',
      example: 'return input.items.length;',
    }),
  }),
  output: z.unknown(),
  effect: false,
  run: ({ code: source, input }, { runJavaScript }) => runJavaScript(source, input),
});
