import { readFile } from "node:fs/promises";
import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import helmet from "@fastify/helmet";
import staticFiles from "@fastify/static";
import Fastify, {
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
  type FastifyServerOptions,
} from "fastify";
import { codeOf, InputError, messageOf } from "../../base/errors.ts";
import { packagePath } from "../../base/package.ts";
import { printable } from "../../base/text.ts";
import { listenProblem } from "../../host/listen.ts";
import type { ErrorBody, Site } from "../api.ts";
import { HttpError } from "./http-error.ts";
import type { Listening } from "./listening.ts";

export interface ServerOptions {
  /** What `/api/site` answers. */
  site: Site | (() => Site);
  /** The path below which browsers find the site, such as `/arena`. A proxy may strip it or pass it on. */
  base?: string;
  /** Runs before every route, those of the app's own files too. */
  onRequest?(request: FastifyRequest): Promise<void>;
  fastify?: FastifyServerOptions;
}

const CONTENT_POLICY: Record<string, string[]> = {
  "default-src": ["'none'"],
  "script-src": ["'self'"],
  "style-src": ["'self'"],
  "img-src": ["'self'"],
  "connect-src": ["'self'"],
  "form-action": ["'self'"],
  "base-uri": ["'none'"],
  "frame-ancestors": ["'none'"],
};

function asHttpError(error: unknown): HttpError | undefined {
  if (error instanceof HttpError) return error;
  if (error instanceof InputError) return new HttpError(400, "bad_request", error.message);
  const status = (error as { statusCode?: number } | null)?.statusCode ?? 500;
  if (status < 400 || status >= 500) return undefined;
  return new HttpError(
    status,
    (STATUS_CODES[status] ?? "refused").toLowerCase().replace(/\W+/g, "_"),
    messageOf(error),
  );
}

function sendError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const known = asHttpError(error);
  if (!known) console.error(printable(`sky: ${request.routeOptions.url}: ${(error as Error)?.stack ?? error}`));
  const { statusCode, code, message } =
    known ?? new HttpError(500, "internal_error", "Sky had an internal error. See its console for details.");
  reply.code(statusCode).send({ error: { code, message } } satisfies ErrorBody);
}

function withoutBase(url: string, base: string): string {
  const rest = url.slice(base.length);
  return url.startsWith(base) && /^($|[/?])/.test(rest) ? rest.replace(/^\/?/, "/") : url;
}

/** The app is built with relative addresses, and learns here where it lies. */
async function appPage(base: string): Promise<string> {
  const html = await readFile(packagePath("dist/web/index.html"), "utf8");
  return html.replace("<html ", `<html data-base="${base}" `).replaceAll('"./assets/', `"${base}/assets/`);
}

/** A server with the browser app, its security headers and one shape of error. Every path outside `/api` is a page. */
export async function createServer(options: ServerOptions): Promise<FastifyInstance> {
  const { base = "" } = options;
  const app = Fastify({
    ...(base && { rewriteUrl: ({ url = "/" }: IncomingMessage): string => withoutBase(url, base) }),
    // Event streams never end by themselves.
    forceCloseConnections: true,
    routerOptions: { maxParamLength: 2048 },
    frameworkErrors: sendError,
    ...options.fastify,
  });
  app.setErrorHandler(sendError);
  await app.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives: CONTENT_POLICY },
    // Whether a site is HTTPS alone is for the proxy in front of it to say.
    strictTransportSecurity: false,
    frameguard: { action: "deny" },
  });
  app.addHook("onRequest", async (request, reply) => {
    reply.header("cache-control", "no-store");
    await options.onRequest?.(request);
  });
  await app.register(staticFiles, {
    root: packagePath("dist/web/assets"),
    prefix: "/assets/",
    immutable: true,
    maxAge: "365d",
  });
  app.get("/api/site", async () => (typeof options.site === "function" ? options.site() : options.site));
  app.setNotFoundHandler(async (request, reply) => {
    const isPage = ["GET", "HEAD"].includes(request.method) && !/^\/(api|assets)\b/.test(request.url);
    if (!isPage) throw new HttpError(404, "not_found", "There is nothing at this address.");
    return reply.type("text/html; charset=utf-8").send(await appPage(base));
  });
  return app;
}

export interface ListenOptions {
  /** 0 picks a free port. Default: the usual port, or a free one if that is taken. */
  port?: number;
  /** Default: loopback. */
  address?: string;
  /** Closes the server. */
  signal?: AbortSignal;
}

const USUAL_PORT: number = 7590;

export async function listen(app: FastifyInstance, options: ListenOptions): Promise<Listening> {
  const { port, address = "127.0.0.1", signal } = options;
  try {
    // Node would treat it as every address, but it is more likely to be a variable that was not set.
    if (address.trim() === "") throw new InputError("The address to listen on is empty.");
    await app.listen({ port: port ?? USUAL_PORT, host: address }).catch((error: unknown) => {
      if (port !== undefined || codeOf(error) !== "EADDRINUSE") throw error;
      return app.listen({ port: 0, host: address });
    });
  } catch (error) {
    await app.close();
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new InputError(listenProblem(error, address, port ?? USUAL_PORT), { cause: error });
  }
  const host = ["0.0.0.0", "::"].includes(address) ? "localhost" : address.includes(":") ? `[${address}]` : address;
  const url = `http://${host}:${(app.server.address() as AddressInfo).port}`;
  const close = async (): Promise<void> => void (await app.close());
  if (signal?.aborted) await close();
  else signal?.addEventListener("abort", close, { once: true });
  return { url, close };
}
