import { answersFrom } from '../../_google/testing/answers.ts';

export const answers = answersFrom('google-drive', ({ drive }) =>
  drive.add({ id: '1a2B3c4D5e6F7g8H9i0J', name: 'a.txt', content: 'Hello' }),
);
