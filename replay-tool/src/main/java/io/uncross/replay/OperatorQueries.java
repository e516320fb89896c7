package io.uncross.replay;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;

/** The operator's questions to a replayed exchange. */
final class OperatorQueries {
    static final TextCommand STATE = TextCommand.parse("{\"op\":\"state\"}");
    static final TextCommand NAMES = TextCommand.parse("{\"op\":\"list_names\"}");

    private OperatorQueries() {}

    /** Returns when all rows have been delivered. */
    static void ask(Replica replica, TextCommand query) {
        CommandEncoder encoder = new CommandEncoder(new Directory());
        encoder.encode(query);
        replica.apply(encoder.buffer(), 0);
        replica.flush();
    }
}
