/**
 * The HTTP and WebSocket gateway, which is a client of the node with no key of its own. Start at {@code WebGateway}. One
 * thread serves every socket and every session at the node, and only reads of the history run on others.
 */
package io.uncross.web;
