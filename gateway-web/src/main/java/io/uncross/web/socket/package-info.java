/**
 * The WebSocket. {@code SocketProtocol} reads its messages, and {@code SocketConnection} paces it. The gateway's thread
 * runs it.
 */
package io.uncross.web.socket;
