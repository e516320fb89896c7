package io.uncross.engine.params;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.RaiseRulesVersionDecoder;
import io.uncross.protocol.sbe.RequireRulesVersionDecoder;
import io.uncross.protocol.schema.RulesVersions;

/** The version of the rules that is in force. An exchange begins under one, and only a journaled command raises it. */
public final class Rules {
    public static final int FIRST = RulesVersions.FIRST;
    public static final int NEWEST = RulesVersions.NEWEST;

    private final Refusal refusal;
    private int version;

    public Rules(long version, Refusal refusal) {
        this.refusal = refusal;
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

    /** Refuses whatever a release without the wanted rules may have refused and journaled: see {@link RulesVersions}. */
    public boolean raise(Command command) {
        long wanted = command.as(new RaiseRulesVersionDecoder()).rulesVersion();
        if (!(refusal.checkOperator(command)
                && refusal.check(
                        wanted >= version && wanted <= NEWEST,
                        INVALID_COMMAND,
                        "rules_version",
                        "must be no lower than the one in force, and at most this release's",
                        NEWEST,
                        0)
                && refusal.check(
                        wanted == version || command.schemaVersion() >= RulesVersions.schemaOf(wanted),
                        INVALID_COMMAND,
                        "rules_version",
                        "needs a message header whose schema version is at least",
                        RulesVersions.schemaOf(wanted),
                        0))) {
            return false;
        }
        version = (int) wanted;
        return true;
    }

    /** Answers {@code require_rules_version}. */
    public boolean confirm(Command query) {
        long wanted = query.as(new RequireRulesVersionDecoder()).rulesVersion();
        return refusal.check(
                wanted == version, INVALID_COMMAND, "rules_version", "must be the one in force, which is", version, 0);
    }
}
