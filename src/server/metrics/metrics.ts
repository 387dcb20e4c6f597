import { Histogram, Registry } from 'prom-client';
import type { Annals } from '../../library/annals';
import { Access } from '../../model/access';
import type { Gate } from '../gate';
import type { Route } from '../router';
import { registerStoreMetrics, SECONDS } from './store-metrics';

/** Prometheus metrics, on a registry of their own so that they never meet a host's. */
export class Metrics {
  private static readonly known = new WeakMap<Annals, Metrics>();
  private readonly registry = new Registry();
  private readonly requests = new Histogram({
    name: 'annals_request_duration_seconds',
    help: 'The time of each HTTP request to /graphql.',
    labelNames: ['status'],
    buckets: SECONDS,
    registers: [this.registry],
  });

  private constructor(annals: Annals) {
    registerStoreMetrics(this.registry, annals.bind().store);
  }

  /** The servers of one `Annals` share its writer, and so its metrics. */
  static of(annals: Annals): Metrics {
    const metrics = this.known.get(annals) ?? new Metrics(annals);
    this.known.set(annals, metrics);
    return metrics;
  }

  timed(route: Route): Route {
    return (request, response, search) => {
      const started = performance.now();
      response.on('close', () => {
        const status = response.headersSent ? response.statusCode : 'aborted';
        this.requests.observe({ status }, (performance.now() - started) / 1000);
      });
      return route(request, response, search);
    };
  }

  route(gate: Gate): Route {
    return async (request, response) => {
      new Access(await gate.admit(request)).require('admin', 'read the metrics');
      const body = await this.registry.metrics();
      response.writeHead(200, { 'content-type': this.registry.contentType });
      response.end(body);
    };
  }
}
