/**
 * Reads a user's text files, names the line of an error, and makes a user's text safe to print.
 *
 * <p>Start at {@link io.uncross.protocol.io.TextInput}. An instance belongs to the thread that reads the file.
 */
package io.uncross.protocol.io;
