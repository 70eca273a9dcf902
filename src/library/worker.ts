// The entry of a piscina worker that solves a library's patterns.
import { workerData } from 'piscina';
import { inOrder } from '../../solvers/runtime/in-order.js';
import { builderOf } from './builder.js';
import type { Recipe } from './library.js';

export function ready(): boolean {
  return true;
}

export default inOrder(builderOf(workerData as Recipe));
