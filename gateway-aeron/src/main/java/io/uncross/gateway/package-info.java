/**
 * Sessions over Aeron. {@link io.uncross.gateway.Gateway} is the whole of it as one agent, and {@link
 * io.uncross.gateway.SingleNode} joins that to a pipeline and a data directory.
 */
package io.uncross.gateway;
