import { type Backend, loadTensorFlow } from "../scoring/tensorflow.ts";

/** A worker's job: to find out what would train and score on this machine. */
export function describeBackend(_nothing: null): Promise<Backend> {
  return loadTensorFlow();
}
