/**
 * Where the rules write their events. Start at {@link io.uncross.engine.events.EventSink}. It runs on the engine's
 * thread.
 */
package io.uncross.engine.events;
