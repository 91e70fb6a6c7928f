// What the package offers as `runnel/testing`.
export {
  type Answer,
  type Call,
  createStep,
  inTurn,
  reply,
  runAction,
  type StepOptions,
  TEST_KEY,
  TEST_URL,
  type TestOptions,
  testConnection,
} from './kit.ts';
export { createTrigger } from './trigger-kit.ts';
