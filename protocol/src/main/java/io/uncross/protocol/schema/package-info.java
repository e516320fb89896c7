/**
 * The SBE schema at run time: the layout of each message, the check of bytes from outside, and the translation between
 * versions.
 *
 * <p>Start at {@link io.uncross.protocol.schema.Schema}, which any thread may read. A validator or a translator
 * belongs to one thread.
 */
package io.uncross.protocol.schema;
