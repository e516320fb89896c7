/**
 * The open sessions, the keys that may open one, and cancel-on-disconnect. Start at {@link io.uncross.gateway.session.SessionRegistry}. It runs on the gateway thread.
 */
package io.uncross.gateway.session;
