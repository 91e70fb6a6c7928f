/** A file's owner, which is a run or the workspace, and then its own random part. */
export const FILE_ID = /^([0-9a-z]{24}|kept)-([0-9a-z]{24})$/;
