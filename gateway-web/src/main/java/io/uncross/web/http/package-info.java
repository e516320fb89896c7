/**
 * HTTP connections, and the checks and limits that come before a route. Start at {@code HttpConnection}. The gateway's
 * thread runs it.
 */
package io.uncross.web.http;
