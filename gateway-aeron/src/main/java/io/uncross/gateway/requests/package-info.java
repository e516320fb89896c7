/**
 * Reads what clients send: first a logon, then commands, queries and subscriptions. Start at {@link io.uncross.gateway.requests.SessionHandler}. It runs on the gateway thread, but for the cryptography of a logon, which runs on {@code uncross-logon}.
 */
package io.uncross.gateway.requests;
