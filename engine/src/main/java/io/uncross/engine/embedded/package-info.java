/**
 * An exchange inside another program, driven by commands in their JSON form. Start at {@link
 * io.uncross.engine.embedded.EmbeddedExchange}. It runs on the caller's thread.
 */
package io.uncross.engine.embedded;
