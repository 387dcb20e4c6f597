import { type Command, InvalidArgumentError, Option } from 'commander';
import { SetupError } from '../../model/errors';
import { checkJwtOptions } from '../../server/auth/jwt-options';
import { Environment } from '../environment';
import { examples } from '../help';
import { names } from '../option-values';
import { jsonOption, print } from '../output';

interface Options {
  readonly subject: string;
  readonly roles?: string[];
  readonly spaces?: string[];
  readonly expiresIn: number;
}

const SECONDS = { s: 1, m: 60, h: 3600, d: 86_400 };

export function register(program: Command): void {
  const lifetime = new Option('--expires-in <time>', 'how long it lasts, as in 90s, 15m, 8h or 7d');
  const command = jsonOption(program.command('token'))
    .description('print a JWT for development, signed with ANNALS_JWT_SECRET')
    .option('--subject <name>', 'the caller, who is the author of their commits', parseSubject, 'developer')
    .option('--roles <names>', "reader, writer, admin or the model's own (default: writer)", names)
    .option('--spaces <names>', 'the spaces that it may use, or "*" (default: only "default")', names)
    .addOption(lifetime.argParser(parseSeconds).default(SECONDS.h, '1h'))
    .addHelpText('after', examples('annals token', 'annals token --subject ada --roles admin --spaces "*"'))
    .action(async ({ subject, roles = ['writer'], spaces, expiresIn }: Options) => {
      const env = new Environment(process.env);
      const secret = env.text('ANNALS_JWT_SECRET');
      if (secret === undefined) {
        throw new SetupError(
          'Set ANNALS_JWT_SECRET to the secret that the server has. "openssl rand -hex 32" makes one.',
        );
      }
      checkJwtOptions({ secret });
      const { SignJWT } = await import('jose');
      const exp = Math.floor(Date.now() / 1000) + expiresIn;
      const [iss, aud] = [env.text('ANNALS_JWT_ISSUER'), env.text('ANNALS_JWT_AUDIENCE')];
      const token = await new SignJWT({ sub: subject, roles, spaces, exp, iss, aud })
        .setProtectedHeader({ alg: 'HS256' })
        .setIssuedAt()
        .sign(Buffer.from(secret));
      print(command, { token, expiresAt: new Date(exp * 1000) }, token);
    });
}

function parseSubject(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('Give a name.');
  return text;
}

function parseSeconds(text: string): number {
  const [, count, unit] = /^([1-9]\d{0,5})([smhd])$/.exec(text) ?? [];
  if (!unit) throw new InvalidArgumentError('Give a number and s, m, h or d, as in 15m.');
  return Number(count) * SECONDS[unit as keyof typeof SECONDS];
}
