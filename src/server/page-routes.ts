import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { HttpError } from './http-error';
import { isRead, Representation } from './representation';
import type { Route } from './router';

/** This file runs either from src/server, or compiled from dist/src/server. */
const BUILT_PAGES = join(__dirname, extname(__filename) === '.ts' ? '../../dist/web' : '../../web');
const POLICY_FILE = 'policy.json';

const CONTENT_TYPES: Partial<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** A page may do only what its own policy adds to this. */
const BASE_POLICY = {
  'default-src': "'none'",
  'base-uri': "'none'",
  'form-action': "'none'",
  'frame-ancestors': "'none'",
};

/**
 * Serves each built page at `/<page>`, and its files at `/<page>/<file>`. Every file has a route of its own,
 * so no part of a URL ever becomes a path on disk.
 */
export function pageRoutes({ except }: { except: readonly string[] }): Map<string, Route> {
  const routes = new Map<string, Route>();
  for (const page of existsSync(BUILT_PAGES) ? readdirSync(BUILT_PAGES) : []) {
    const folder = join(BUILT_PAGES, page);
    if (except.includes(page) || !existsSync(join(folder, POLICY_FILE))) continue;
    const directives = JSON.parse(readFileSync(join(folder, POLICY_FILE), 'utf8')) as object;
    for (const file of readdirSync(folder)) {
      if (file === POLICY_FILE || !CONTENT_TYPES[extname(file)]) continue;
      const route = fileRoute(file, () => readFile(join(folder, file)), directives);
      routes.set(file === 'index.html' ? `/${page}` : `/${page}/${file}`, route);
    }
  }
  return routes;
}

/** Serves content that never changes, as the type that its name implies. */
export function fileRoute(
  name: string,
  load: () => Promise<Buffer> | string,
  directives: object = {},
): Route {
  const policy = Object.entries({ ...BASE_POLICY, ...directives }).map((directive) => directive.join(' '));
  let content: Representation | undefined;
  return async (request, response) => {
    if (!isRead(request)) {
      response.setHeader('allow', 'GET, HEAD');
      throw new HttpError(405, 'BAD_REQUEST', 'This is a page, so use GET. The API is at /graphql.');
    }
    content ??= new Representation(await load());
    response.setHeader('content-type', CONTENT_TYPES[extname(name)]!);
    response.setHeader('content-security-policy', policy.join('; '));
    response.setHeader('x-content-type-options', 'nosniff');
    await content.send(request, response);
  };
}
