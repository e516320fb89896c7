/**
 * Trading on an Uncross node. {@link io.uncross.client.Client} has futures and exact decimals. It is built on {@link
 * io.uncross.client.Connector} and {@link io.uncross.client.Session}, which are polled and allocate nothing.
 */
package io.uncross.client;
