export { runBatch } from './batch';
export { attach } from './context';
