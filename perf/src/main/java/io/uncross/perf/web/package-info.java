/** Orders over the web gateway's WebSocket, beside a bare echo. Start at {@code WebSuite}. Netty's thread runs each socket. */
package io.uncross.perf.web;
