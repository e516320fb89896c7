package io.uncross.protocol.text;

import java.util.List;

/**
 * The names of one command that the directory lacks.
 *
 * @param any whether there is such an account, denom, market or order hash
 * @param orderHash whether one of them is an order hash
 * @param accounts those that are accounts, sorted
 */
public record UnknownNames(boolean any, boolean orderHash, List<String> accounts) {
    static final UnknownNames NONE = new UnknownNames(false, false, List.of());
}
