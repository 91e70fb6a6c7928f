import { answersFrom } from '../../_google/testing/answers.ts';

export const answers = answersFrom('google-docs', ({ docs }) =>
  docs.add('Offer', { Main: 'Dear [name]' }, { id: '1mGtQ5vYc9dKpW2xLh7RfZ3' }),
);
