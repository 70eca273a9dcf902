export { assembleTiles } from './assembly';
export { assembleBands } from './galerkin';
export { tabulateAxis } from './heat';
