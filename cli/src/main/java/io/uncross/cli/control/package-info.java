/**
 * How an operator on a node's machine sees its status and ends sessions. Start with {@link
 * io.uncross.cli.control.ControlServer}, which runs in the node on the threads {@code uncross-control}.
 */
package io.uncross.cli.control;
