import { answersFrom } from '../../_google/testing/answers.ts';

export const answers = answersFrom('google-calendar', ({ calendar }) =>
  calendar.put({ id: '7cbh8rpc10lrc0ckih9tafss99', start: { date: '2099-03-01' }, end: { date: '2099-03-02' } }),
);
