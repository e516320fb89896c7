package io.uncross.cli.node;

import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.io.ControlCharacters;

/** Where a command's remarks go. Both ways escape control characters. */
enum Notices {
    /** Plain lines on standard error. */
    TERMINAL,

    /** Lines with a time and a level. */
    NODE_LOG;

    void info(String message) {
        if (this == NODE_LOG) {
            NodeLog.info(message);
        } else {
            System.err.println("uncross: " + ControlCharacters.escape(message));
        }
    }

    void warn(String message) {
        if (this == NODE_LOG) {
            NodeLog.warn(message);
        } else {
            info("warning: " + message);
        }
    }
}
