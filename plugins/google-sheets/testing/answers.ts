import { answersFrom } from '../../_google/testing/answers.ts';

export const answers = answersFrom('google-sheets', ({ sheets }) =>
  sheets.add('Leads', { Sheet1: [['Email'], ['jo@example.com']] }, { id: '1BxiMVs0XRA5nFMdKvBdBZjgm' }),
);
