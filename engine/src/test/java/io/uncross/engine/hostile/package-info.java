/**
 * A seeded property test whose traders are hostile. {@code Simulation} draws commands from the tactics, and {@code
 * CheckedExchange} tests the invariants after each, with arithmetic of its own. {@code Soak} runs it for as long as asked.
 */
package io.uncross.engine.hostile;
