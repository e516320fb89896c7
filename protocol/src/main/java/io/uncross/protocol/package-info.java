/**
 * What every module needs to read a message: template ids, decimals, market ids and the one exception that users see.
 * The generated codecs are in {@code io.uncross.protocol.sbe}.
 *
 * <p>Start at {@link io.uncross.protocol.Templates}. Nothing here has state, so any thread may use it.
 */
package io.uncross.protocol;
