export { eliminate, substitute } from './elimination';
export { multiplyTiles } from './product';
export { addScaled, dot, scale } from './vector';
