package io.uncross.gateway;

/** The parts of a gateway that every connection uses. */
record Services(
        Sequencer sequencer,
        Limits limits,
        GatewayCounters counters,
        Inputs inputs,
        Screen screen,
        Keys keys,
        Roster roster,
        Feed feed) {}
