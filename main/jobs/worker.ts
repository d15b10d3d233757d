// What a pool's threads can be asked to do. Each takes plain records and gives plain records, and writes nothing.

export * from "./analysis/merger-test-task.ts";
export { completeImages, scoreTriggers } from "./classifier/image-task.ts";
export * from "./classifier/review-task.ts";
export * from "./classifier/train-task.ts";
export * from "./followup/followup-task.ts";
export * from "./injection/inject-task.ts";
export * from "./review/review-tasks.ts";
export * from "./search/finish-task.ts";
export * from "./search/prepare-task.ts";
export * from "./search/search-task.ts";
export * from "./simulation/simulate-task.ts";
