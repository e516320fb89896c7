/**
 * Takes commands through the journal and the engine, and releases their events once they are durable. Start at {@link
 * io.uncross.engine.pipeline.Pipeline}. It starts the threads, and {@link io.uncross.engine.pipeline.ThreadLayout} says
 * which of them runs each stage.
 */
package io.uncross.engine.pipeline;
