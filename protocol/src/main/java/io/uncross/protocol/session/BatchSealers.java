package io.uncross.protocol.session;

/** What a handshake gives one end of a connection. */
public record BatchSealers(BatchSealer outgoing, BatchSealer incoming) {}
