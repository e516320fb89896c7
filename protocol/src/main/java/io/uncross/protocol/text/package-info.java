/**
 * The JSON form of commands, answers and events, which follows from the schema.
 *
 * <p>A command goes from {@link io.uncross.protocol.text.CommandReader} to {@link
 * io.uncross.protocol.text.CommandEncoder}, and its events go to {@link io.uncross.protocol.text.AnswerWriter}. Each
 * instance belongs to one thread.
 */
package io.uncross.protocol.text;
