export { applyPanel, beginPanel, eliminate, substitute } from './elimination';
export { multiplyTiles, sumColumns } from './product';
export { addSymmetricProduct, packFactor, substituteDown, substituteUp } from './substitution';
export { addCorner, factorColumns, updateBands } from './symmetric';
export { addProduct } from './tile';
export { addScaled, dot, scale } from './vector';
