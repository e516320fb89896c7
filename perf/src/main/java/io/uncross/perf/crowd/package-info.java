/**
 * Measures what other clients cost a trader and the node: those who read without pause, and those who do nothing. Start at
 * {@link io.uncross.perf.crowd.CrowdSuite}. The crowd has a process of its own, and the trader runs on the main thread.
 */
package io.uncross.perf.crowd;
