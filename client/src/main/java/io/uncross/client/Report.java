package io.uncross.client;

import java.util.List;

/**
 * All that one command, such as the end of a block, did to the account.
 *
 * @param position the command's place in the node's journal. A program that stores it can later ask for the reports {@link Since} then
 */
public record Report(long position, List<AccountEvent> events) {
    public <T extends AccountEvent> List<T> events(Class<T> kind) {
        return events.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
