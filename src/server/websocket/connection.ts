import type { IncomingMessage } from 'node:http';
import { execute, GraphQLError, type ExecutionArgs, type ExecutionResult } from 'graphql';
import { CloseCode, makeServer, type SubscribePayload } from 'graphql-ws';
import type { WebSocket } from 'ws';
import type { AnnalsContext } from '../../library/annals';
import { stoppable } from '../../library/stoppable';
import { limitExceeded, type Limits } from '../../model/limits';
import type { Credentials } from '../auth/authenticator';
import type { Drain } from '../drain';
import type { Gate } from '../gate';
import { toHttpError } from '../http-error';
import { credentialsOf } from './credentials';
import { blamingVariables, carrying, mistake, toClientError } from './errors';
import { Peer } from './peer';
import type { Prepare } from './prepare';
import { resultsOf } from './results';

export interface ConnectionParts {
  readonly drain: Drain;
  readonly gate: Gate;
  readonly limits: Limits;
  readonly prepare: Prepare;
  readonly report: (error: unknown) => void;
}

interface Operation extends ExecutionArgs {
  readonly newContext: () => AnnalsContext;
}

/** What a client may send before it is admitted. It is ample for a token. */
const STRANGER_BYTES = 64 * 1024;

const TRY_AGAIN_LATER = 1013;

/** By HTTP status. graphql-ws clients reconnect after Forbidden, with fresh `connectionParams`. */
const CLOSE_CODES: Partial<Record<number, number>> = {
  400: CloseCode.BadRequest,
  401: CloseCode.Forbidden,
  403: CloseCode.Forbidden,
  429: TRY_AGAIN_LATER,
  503: TRY_AGAIN_LATER,
};

/** Speaks the graphql-ws protocol with one client. */
export class Connection {
  readonly peer: Peer;
  private credentials: Credentials | undefined;
  private subscriptions = 0;

  constructor(
    private readonly parts: ConnectionParts,
    socket: WebSocket,
    private readonly upgrade: IncomingMessage,
  ) {
    const peer = (this.peer = new Peer(socket, parts.limits));
    const format = (error: GraphQLError): ReturnType<typeof toClientError> =>
      toClientError(error, parts.report);
    const closed = makeServer({
      onConnect: ({ connectionParams }) => this.admit(connectionParams),
      onSubscribe: (_context, _id, payload) =>
        this.prepare(payload).catch((error: unknown) => [carrying(error)]),
      execute: (args) => this.execute(args),
      subscribe: (args) => stoppable([peer.ended], (signal) => this.subscribe(args as Operation, signal)),
      onNext: (_context, _id, _payload, _args, { data, errors }) => ({ data, errors: errors?.map(format) }),
      onError: (_context, _id, _payload, errors) => errors.map(format),
    }).opened(
      {
        protocol: socket.protocol,
        send: peer.send.bind(peer),
        close: peer.close.bind(peer),
        onMessage: (handle) => {
          socket.on('message', (data: Buffer) => {
            if (!peer.ended.aborted) handle(data.toString()).catch(this.refuse);
          });
        },
      },
      undefined,
    );
    peer.closed.then(() => closed()).catch(parts.report);

    let received = 0;
    upgrade.socket.on('data', ({ length }: Buffer) => {
      if (!this.credentials && (received += length) > STRANGER_BYTES) socket.terminate();
    });
  }

  private async admit(params: Record<string, unknown> | undefined): Promise<void> {
    const { gate } = this.parts;
    const credentials = credentialsOf(this.upgrade, params ?? {});
    const caller = await gate.admit(credentials);
    // A bad space is refused now, rather than with each operation.
    gate.contextFor(credentials, caller);
    this.credentials = credentials;
    if (caller.expiresAt)
      this.peer.closeAt(
        caller.expiresAt,
        CloseCode.Forbidden,
        'The credentials have expired. Sign in again.',
      );
  }

  private readonly refuse = (error: unknown): void => {
    const { status, message } = toHttpError(error);
    if (status >= 500) this.parts.report(error);
    this.peer.close(CLOSE_CODES[status] ?? CloseCode.InternalServerError, message);
  };

  /** Each operation passes the gate as a request does, and so counts towards its caller's rate. */
  private async prepare(payload: SubscribePayload): Promise<Operation | GraphQLError[]> {
    const { gate, prepare } = this.parts;
    const credentials = this.credentials!;
    const caller = await gate.admit(credentials);
    const newContext = (): AnnalsContext => gate.contextFor(credentials, caller);
    const args = prepare(payload);
    return Array.isArray(args) ? args : { ...args, contextValue: newContext(), newContext };
  }

  private async execute(args: ExecutionArgs): Promise<ExecutionResult> {
    let release: () => void;
    try {
      release = this.parts.drain.hold();
    } catch (error) {
      const { code, message } = toHttpError(error);
      return { errors: [mistake(new GraphQLError(message), code)] };
    }
    try {
      const result = await execute(args);
      return { ...result, errors: result.errors?.map(blamingVariables) };
    } finally {
      // By then the result is on the socket, ahead of the close that a stop sends.
      setImmediate(release);
    }
  }

  private async *subscribe(operation: Operation, signal: AbortSignal): AsyncGenerator<ExecutionResult, void> {
    const { limits } = this.parts;
    if (this.subscriptions >= limits.subscriptions)
      throw limitExceeded(limits, 'subscriptions', 'End one, or follow commits in place of many records.');
    this.subscriptions++;
    signal.addEventListener('abort', () => this.subscriptions--);
    yield* resultsOf(operation, operation.newContext, signal);
  }
}
