export { blend } from '../../linalg/kernels/low-rank';
export { expandBlock, multiplyBlocks } from './block';
export { attach } from './context';
export { fillBlocks } from './cross';
export { describeElements } from './element';
export { gatherMultipoles, probe } from './probe';
