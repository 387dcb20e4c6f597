import { IncomingMessage } from 'node:http';

/**
 * Once a server listens for upgrades, Node hands it every offer of one. Some HTTP clients offer h2c with each
 * request, and must still get an ordinary answer. Node 20 decides by this property, and has no option for it.
 */
export class SocketRequest extends IncomingMessage {
  declare private offersUpgrade: boolean | null;

  get upgrade(): boolean {
    return this.offersUpgrade === true && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(offered: boolean | null) {
    this.offersUpgrade = offered;
  }
}
