/**
 * Times the engine alone, with JMH. Start at {@link io.uncross.perf.engine.EngineSuite}. The suite runs on the main
 * thread, and each benchmark on one thread of a forked JVM.
 */
package io.uncross.perf.engine;
