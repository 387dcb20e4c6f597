import type { Cluster } from '../data/cluster';
import type { Options } from '../options';
import type { Findings } from '../report';

/** A part of the benchmark. It starts from its own fresh copy of the data, so it can run alone. */
export type Group = (cluster: Cluster, options: Options) => Promise<Findings>;
