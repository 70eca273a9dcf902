export { assembleTiles } from './assembly';
