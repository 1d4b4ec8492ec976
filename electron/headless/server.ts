import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { type CallMessage, decodeMessage, encodeMessage, type ServerMessage } from '#core/api/wire.ts';
import { InputError } from '#core/errors.ts';
import { codeOf } from '#native/files/storage/failure.ts';
import type { Services } from '../services/index.ts';
import { pageHeaders, readPageFile } from '../services/page.ts';
import { Tabs } from './tabs.ts';

const MAX_MESSAGE_BYTES = 600e6;
/** Over a slow tunnel, previews are dropped while this much waits to be sent. */
const BACKLOG_BYTES = 4e6;
/** Any port will do, since an SSH tunnel may use another one. A rebound DNS name will not. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/;

export interface Server {
  /** With the token. */
  url: string;
  close(): Promise<void>;
}

function isSame(given: string | null | undefined, secret: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** Undefined unless the request was addressed to this machine, and by no other site's page. */
function addressOf({ url, headers: { host = '', origin } }: IncomingMessage): URL | undefined {
  if (!LOOPBACK_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`)) return undefined;
  return URL.parse(`http://${host}${url}`) ?? undefined;
}

function attach(socket: WebSocket, services: Services, tabs: Tabs): void {
  const send = (message: ServerMessage): void => socket.send(encodeMessage(message));
  const unsubscribe = services.subscribe((event) => {
    if (event.type !== 'preview' || socket.bufferedAmount < BACKLOG_BYTES) send({ event });
  });
  tabs.join(socket);
  socket.on('close', () => tabs.leave(socket));
  socket.on('close', unsubscribe).on('error', () => socket.terminate());
  socket.on('message', async (data: Buffer) => {
    try {
      const { id, method, input } = decodeMessage(data) as CallMessage;
      send({ id, reply: await tabs.call(socket, method, input) });
    } catch {
      socket.close(1007, 'The message could not be read.');
    }
  });
}

/** Gives the renderer in `pageFolder`, and the services, to a browser on this machine. */
export async function startServer(services: Services, pageFolder: string, port: number): Promise<Server> {
  const token = randomBytes(24).toString('base64url');
  // A cookie goes to every port of a host, so it opens only the page's own files. The services need the token itself.
  const pass = randomBytes(24).toString('base64url');
  const cookieName = (): string => `liquidus-${(server.address() as AddressInfo).port}`;

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const refuse = (status: number, text: string): unknown =>
      response.writeHead(status, { ...pageHeaders(), 'Content-Type': 'text/plain; charset=utf-8' }).end(`${text}\n`);
    const address = addressOf(request);
    if (!address) return refuse(403, 'Liquidus answers only its own page, on this machine.');
    const cookie = new RegExp(`(?:^|; )${cookieName()}=([\\w-]+)`).exec(request.headers.cookie ?? '')?.[1];
    if (isSame(address.searchParams.get('token'), token)) {
      response.setHeader('Set-Cookie', `${cookieName()}=${pass}; HttpOnly; SameSite=Strict; Path=/`);
    } else if (!isSame(cookie, pass))
      return refuse(401, 'Open the address that "liquidus serve" printed, with its token.');
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'Only GET is answered.');
    const file = await readPageFile(pageFolder, address.pathname);
    if (!file) return refuse(404, 'There is no such file.');
    return response.writeHead(200, { ...pageHeaders(address.pathname), 'Content-Type': file.type }).end(file.bytes);
  }

  const server = createServer((request, response) => void respond(request, response).catch(() => response.destroy()));
  const tabs = new Tabs(services);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    const address = addressOf(request);
    const status =
      address?.pathname !== '/bridge'
        ? '403 Forbidden'
        : !isSame(address.searchParams.get('token'), token) && '401 Unauthorized';
    if (status) stream.end(`HTTP/1.1 ${status}\r\nConnection: close\r\n\r\n`);
    else sockets.handleUpgrade(request, stream, head, (socket) => attach(socket, services, tabs));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error) => {
    if (!['EADDRINUSE', 'EACCES'].includes(codeOf(error))) throw error;
    throw new InputError('--port', `Port ${port} is taken or reserved.`, 'Choose another, or 0 for any free one.');
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
