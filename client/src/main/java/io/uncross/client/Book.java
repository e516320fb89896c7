package io.uncross.client;

import java.util.List;

/** A copy of a book's levels, best first. */
public record Book(List<Ladder.Level> bids, List<Ladder.Level> asks) {}
