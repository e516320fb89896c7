/**
 * What the gateway sends to be put in order and applied, and how it knows those inputs when they come back. Start at {@link io.uncross.gateway.sequencing.Sequencer}. It runs on the gateway thread.
 */
package io.uncross.gateway.sequencing;
