package io.uncross.replay;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a verification found. After a fault the figures say how far it came.
 *
 * @param fault the first bad place, or null if all is well
 * @param blocks how many have ended
 * @param firstRulesVersion the rules that the journal began with
 * @param rulesVersion the rules in force at the end
 * @param digest of all events, in hex
 * @param hashedBlock the block through whose end the SHA-256 goes
 * @param warnings the first of each kind, in order; they do not change the verdict
 * @param warningsOmitted how many more there were
 */
public record VerificationResult(
        @Nullable String fault,
        long commands,
        long refused,
        long blocks,
        long digestsCompared,
        long snapshotsCompared,
        long firstRulesVersion,
        long rulesVersion,
        String digest,
        long hashedBlock,
        String sha256,
        List<AuditWarning> warnings,
        long warningsOmitted) {
    public boolean ok() {
        return fault == null;
    }
}
