/**
 * Replays a journal to verify it, or to show a past state. Start at {@link io.uncross.replay.Verifier}. It runs on the
 * caller's thread, with an engine of its own.
 */
package io.uncross.replay;
