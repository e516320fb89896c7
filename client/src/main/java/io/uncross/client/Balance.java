package io.uncross.client;

import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;

/** The money of one denom in the wallet, the stake or a subaccount. What orders hold is not available. */
public record Balance(Place place, long subaccount, String denom, BigDecimal available, BigDecimal total)
        implements AccountEvent {}
