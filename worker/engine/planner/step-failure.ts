/** Fails a step for good, with a message meant for the workflow's author. */
export class StepFailure extends Error {}
