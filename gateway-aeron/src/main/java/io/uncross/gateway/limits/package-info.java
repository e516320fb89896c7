/**
 * Bounds what clients may use. Start at {@link io.uncross.gateway.limits.GatewayLimits}. It is read on the gateway thread.
 */
package io.uncross.gateway.limits;
