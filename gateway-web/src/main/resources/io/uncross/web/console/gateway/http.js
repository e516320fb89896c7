const TIMEOUT_MILLIS = 10_000;

/** A request that failed. Its status is 0 if no answer came. */
export class GatewayError extends Error {
  /**
   * @param {number} status
   * @param {string} code
   * @param {string} message
   */
  constructor(status, code, message) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

/**
 * Gets a route, or posts to it if there is a body.
 * @template T
 * @param {string} path
 * @param {{body?: object, headers?: Record<string, string>}} options
 * @returns {Promise<T>}
 */
export async function request(path, { body, headers } = {}) {
  const options = body
    ? { method: "POST", body: JSON.stringify(body), headers: { ...headers, "Content-Type": "application/json" } }
    : { headers: { ...headers } };
  let response;
  let reply;
  try {
    response = await fetch(path, { ...options, cache: "no-store", signal: AbortSignal.timeout(TIMEOUT_MILLIS) });
    reply = await response.json();
  } catch {
    throw new GatewayError(0, "no_answer", "the gateway did not answer");
  }
  if (!response.ok) {
    throw new GatewayError(response.status, reply.error, reply.message ?? "the gateway has no node");
  }
  return reply;
}

/**
 * @param {unknown} error
 * @param {number} status
 */
export function hasStatus(error, status) {
  return error instanceof GatewayError && error.status === status;
}

/**
 * Whether a logon failed because of its key, so that another try is of no use.
 * @param {unknown} error
 */
export function isKeyRefused(error) {
  return error instanceof GatewayError && ["unknown_key", "revoked_key"].includes(error.code);
}
