import type { Model } from '../model/model';
import type { OutputFields } from './define';

export const proposalQueries: OutputFields = {};

export function proposalMutations(model: Model): OutputFields {
  return model && {};
}
