/**
 * The cryptography of a session: Ed25519 keys, the key exchange, and the encryption of what follows it.
 *
 * <p>Start at {@link io.uncross.protocol.session.EncryptedKeyExchange}. Keys never change, and any thread may use them.
 * A sealer belongs to the thread that polls its connection.
 */
package io.uncross.protocol.session;
