package io.uncross.engine.params;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.events.Command;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.RaiseRulesVersionDecoder;
import io.uncross.protocol.sbe.RequireRulesVersionDecoder;

/** The version of the rules that is in force. An exchange begins under one, and only a journaled command raises it. */
public final class Rules {
    public static final int FIRST = 1;
    public static final int NEWEST = 2;

    private int version;

    public Rules(long version) {
        if (version < FIRST || version > NEWEST) {
            throw UncrossException.unusable(
                    "there is no rules version " + version + " in this release, which has " + FIRST + " to " + NEWEST);
        }
        this.version = (int) version;
    }

    public int version() {
        return version;
    }

    public boolean has(RuleChange change) {
        return version >= change.since;
    }

    public void raise(Command command) {
        long wanted = command.as(new RaiseRulesVersionDecoder()).rulesVersion();
        command.requireOperator();
        require(
                wanted >= version && wanted <= NEWEST,
                INVALID_COMMAND,
                "rules_version",
                "must be no lower than the one in force, and at most this release's",
                NEWEST,
                0);
        version = (int) wanted;
    }

    /** Answers {@code require_rules_version}. */
    public void confirm(Command query) {
        long wanted = query.as(new RequireRulesVersionDecoder()).rulesVersion();
        require(wanted == version, INVALID_COMMAND, "rules_version", "must be the one in force, which is", version, 0);
    }
}
