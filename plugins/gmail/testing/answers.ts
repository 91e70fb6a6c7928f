import { answersFrom } from '../../_google/testing/answers.ts';

export const answers = answersFrom('gmail', ({ gmail }) =>
  gmail.receive({ id: '19a3f0c2d4e5b6a7', subject: 'Hello', html: '<p>Hello</p>' }),
);
