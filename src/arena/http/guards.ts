// Refusals that come before any route.
import type { FastifyInstance, FastifyRequest } from "fastify";
import { InputError } from "../../base/errors.ts";
import { nestsDeeperThan } from "../../base/json.ts";
import { HttpError } from "../../viewer/http/http-error.ts";
import { isLoopback } from "../../viewer/http/local-server.ts";

const MAX_JSON_DEPTH: number = 32;

/** The routes that a private arena answers for a caller who is not signed in. */
const ENTRANCE: RegExp = /^\/(assets\/.*|api\/(site|arena|login|register|setup))$/;

const parseUrl = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);

/** On loopback, another site could point its own name at this machine and so reach an arena that is not public. */
export function requireOwnHost(request: FastifyRequest, address: string | undefined, url: string | undefined): void {
  const name = parseUrl(`http://${request.headers.host}`)?.hostname ?? "";
  if (!isLoopback(address) || isLoopback(name.replace(/^\[|\]$/g, "")) || (url && name === new URL(url).hostname))
    return;
  throw new HttpError(
    403,
    "wrong_host",
    "This arena does not accept that host name. Set it as the url in the arena's configuration.",
  );
}

/**
 * A browser sends the request's origin, and no page can change that. Other clients send no origin, and have no cookie.
 */
export function requireSameSite(request: FastifyRequest, url: string | undefined): void {
  if (request.method === "GET" || request.method === "HEAD") return;
  const { origin, host, "sec-fetch-site": site } = request.headers;
  const from = parseUrl(origin ?? "");
  const isOwnOrigin = from !== undefined && (from.host === host || from.origin === parseUrl(url ?? "")?.origin);
  if (site === undefined ? origin === undefined || isOwnOrigin : site === "same-origin" || site === "none") return;
  throw new HttpError(403, "cross_site", "Requests from other sites are not allowed.");
}

/**
 * Whether a private arena hides this from callers who are not signed in. A request for a page has no route, and gets
 * only the app.
 */
export const isInside = ({ routeOptions: { url } }: FastifyRequest): boolean =>
  url !== undefined && !ENTRANCE.test(url);

/** No form can send JSON, so this too keeps other sites out. */
export function takeJsonOnly(app: FastifyInstance): void {
  const parse = app.getDefaultJsonParser("error", "error");
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("application/json", { parseAs: "string" }, (request, body: string, done) => {
    if (body === "") done(null, undefined);
    else if (!nestsDeeperThan(body, MAX_JSON_DEPTH)) parse(request, body, done);
    else done(new InputError(`The request is nested more than ${MAX_JSON_DEPTH} levels deep, which is the limit.`));
  });
}
