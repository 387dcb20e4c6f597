import type { ApolloServer } from '@apollo/server';
import type { Annals, AnnalsContext } from '../library/annals';
import type { BrowserGuard } from './browser-guard';
import type { Drain } from './drain';
import { explorerSettingsRoute, homeRoute, withExplorer } from './explorer-routes';
import type { Gate } from './gate';
import { graphqlRoute } from './graphql-route';
import { livenessRoute, readinessRoute } from './health-routes';
import { Metrics } from './metrics/metrics';
import { pageRoutes } from './page-routes';
import type { Route } from './router';
import type { ServeOptions } from './serve-options';

export interface ServerParts {
  readonly annals: Annals;
  readonly apollo: ApolloServer<AnnalsContext>;
  readonly browsers: BrowserGuard;
  readonly drain: Drain;
  readonly gate: Gate;
  readonly options: ServeOptions;
}

export function routesOf({
  annals,
  apollo,
  browsers,
  drain,
  gate,
  options,
}: ServerParts): Map<string, Route> {
  const guarded =
    (route: Route): Route =>
    (request, response, search) => {
      browsers.check(request.headers);
      browsers.applyCors(request, response);
      if (response.writableEnded) return;
      drain.track(response);
      return route(request, response, search);
    };
  const pages = pageRoutes({ except: options.historyBrowser === false ? ['history'] : [] });
  const metrics = Metrics.of(annals);
  return new Map([
    ...[...pages].map(([path, route]) => [path, guarded(route)] as const),
    ['/', homeRoute],
    [
      '/graphql',
      metrics.timed(
        guarded(withExplorer(graphqlRoute(apollo, gate, browsers, annals.limits), pages.get('/graphiql'))),
      ),
    ],
    ['/graphiql/settings.json', guarded(explorerSettingsRoute(options))],
    ['/metrics', guarded(metrics.route(gate))],
    ['/healthz', livenessRoute],
    ['/readyz', readinessRoute(annals, drain)],
  ]);
}
