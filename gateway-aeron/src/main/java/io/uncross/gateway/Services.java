package io.uncross.gateway;

/** The parts of a gateway that every connection uses. */
record Services(
        Sequencer sequencer,
        GatewayLimits limits,
        GatewayCounters counters,
        InputEncoder inputs,
        RequestValidator screen,
        KeyCache keys,
        SessionRegistry roster,
        MarketDataPublisher feed) {}
