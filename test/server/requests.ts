import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { SignJWT } from 'jose';

export const SECRET = 'a-secret-for-tests-of-32-bytes-or-more';
export const WRITE = 'mutation { putDoctor(key: "a", input: { name: "A" }) { commit { author } } }';
export const READ = '{ commit { number } }';

export const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;

export async function bearer(claims: object = {}, key: any = Buffer.from(SECRET), header = { alg: 'HS256' }) {
  const payload = { sub: 'ann', exp: inSeconds(600), roles: ['admin'], ...claims };
  return { authorization: `Bearer ${await new SignJWT(payload).setProtectedHeader(header).sign(key)}` };
}

/** Unlike `fetch`, this can set Host. Gives the status and headers, with the data or the first error. */
export function post(url: string, headers: object = {}, query = READ): Promise<any> {
  return new Promise((resolve, reject) => {
    const options = { method: 'POST', headers: { 'content-type': 'application/json', ...headers } };
    request(url, options, (response) => {
      json(response).then(({ data, errors, extensions }: any) => {
        const { statusCode: status, headers } = response;
        resolve({
          status,
          headers,
          data,
          extensions,
          message: errors?.[0].message,
          ...errors?.[0].extensions,
        });
      }, reject);
    })
      .on('error', reject)
      .end(JSON.stringify({ query }));
  });
}

export const statusOf = async (url: string, path: string) => (await fetch(new URL(path, url))).status;
