/**
 * Accepts clients' connections over Aeron, and sends to each in its version of the schema. Start at {@link io.uncross.gateway.connection.ClientConnection}. It runs on the gateway thread.
 */
package io.uncross.gateway.connection;
