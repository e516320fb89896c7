package io.uncross.client;

import io.uncross.protocol.sbe.MarginMode;

/** A subaccount has switched to this margin mode. */
public record MarginModeChange(long subaccount, MarginMode mode) implements AccountEvent {}
