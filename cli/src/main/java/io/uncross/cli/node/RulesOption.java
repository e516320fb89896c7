package io.uncross.cli.node;

import io.uncross.cli.options.OptionRange;
import io.uncross.engine.Engine;
import io.uncross.journal.DataDirectory;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The rules of a new exchange, for the commands that can make one. */
final class RulesOption {
    @Option(
            names = "--rules",
            paramLabel = "N",
            description = "The rules version of a new exchange; an existing one keeps its own. Default: the newest, "
                    + Engine.RULES_VERSION + ".")
    private @Nullable Integer rules;

    /** Empty if the option was left out. */
    OptionalLong given() {
        return rules == null
                ? OptionalLong.empty()
                : OptionalLong.of(OptionRange.within("--rules", rules, 1, Engine.RULES_VERSION));
    }

    int orNewest() {
        return (int) given().orElse(Engine.RULES_VERSION);
    }

    void warnIfIgnoredBy(DataDirectory directory, Notices notices) {
        long inForce = directory.replica().rulesVersion();
        if (given().orElse(inForce) != inForce) {
            notices.warn("--rules " + rules + " applies only to a new exchange; this one keeps its rules version "
                    + inForce);
        }
    }
}
