import { setFlagsFromString } from 'node:v8';

/**
 * On a large machine V8 lets the heap reach four times what is live before it collects, so a full cache would
 * cost four times its size. This makes that twice. It holds for the whole process, so only programs call it.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=100');
}
