import type { Binding } from './binding';

export class Proposals {
  constructor(readonly binding: Binding) {}
}
