/**
 * The cryptography of a session: Ed25519 keys, the logon handshake, and the authentication of what follows it.
 *
 * <p>Start at {@link io.uncross.protocol.session.Handshake}. Keys never change, and any thread may use them. An
 * authenticator belongs to the thread that polls its connection.
 */
package io.uncross.protocol.session;
