/**
 * Replays a journal twice side by side, once with commands put in, and compares the results. Start at
 * {@link io.uncross.replay.whatif.WhatIf}. It runs on the caller's thread.
 */
package io.uncross.replay.whatif;
