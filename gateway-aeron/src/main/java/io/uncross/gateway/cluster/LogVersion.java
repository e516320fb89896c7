package io.uncross.gateway.cluster;

import io.uncross.engine.Engine;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.schema.Schema;
import org.agrona.SemanticVersion;

/**
 * What a leader says of itself, as Aeron's application version: to each follower, and in the log at the start of its
 * term. A release of schema 0 has Aeron's default, 0.0.1, and stops at any other major version.
 *
 * @param schema the newest that the leader's release has; the major version
 * @param newestRules the newest that the leader's release has; the minor version
 * @param firstRules those that the exchange began under; the patch version
 */
record LogVersion(int schema, int newestRules, int firstRules) {
    static final LogVersion FIRST_RELEASE = new LogVersion(0, 1, 1);

    static LogVersion ofThisRelease(int firstRules) {
        return new LogVersion(Schema.VERSION, Engine.RULES_VERSION, firstRules);
    }

    static LogVersion of(int appVersion) {
        return new LogVersion(
                SemanticVersion.major(appVersion),
                Math.max(SemanticVersion.minor(appVersion), FIRST_RELEASE.newestRules),
                SemanticVersion.patch(appVersion));
    }

    int appVersion() {
        return SemanticVersion.compose(schema, newestRules, firstRules);
    }

    /** The same commands give other results under other rules, so such a member must apply none of them. */
    void requireSameFirstRules(LogVersion cluster) {
        if (cluster.firstRules > newestRules) {
            throw UncrossException.unusable("the cluster began under rules " + cluster.firstRules
                    + ", and this release has rules up to " + newestRules + ": upgrade this member");
        }
        if (cluster.firstRules != firstRules) {
            throw UncrossException.unusable("the cluster began under rules " + cluster.firstRules
                    + ", and this member's directory under rules " + firstRules
                    + ": start the member with --rules " + cluster.firstRules
                    + ", and on an empty directory if this one holds commands");
        }
    }
}
