package io.uncross.gateway.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.Templates;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class ElectionGuardTest {
    private final ElectionGuard guard = new ElectionGuard();
    private final CommittedInputQueue queue = new CommittedInputQueue(null);

    @Test
    void whatWasReadInAnElectionIsHeldUntilAnEntryFollowsItAfterTheElection() {
        guard.update(false, 5);
        assertThat(guard.holds(queue, false)).isFalse();
        guard.update(true, 5);
        guard.update(true, 9);
        guard.update(false, 9);
        assertThat(guard.holds(queue, false)).isTrue();
        guard.update(false, 10);
        assertThat(guard.holds(queue, false)).isFalse();
    }

    @Test
    void neitherALongLogNorAClusterSnapshotBlocksTheElection() {
        guard.update(true, 0);
        assertThat(guard.holds(queue, true)).isFalse();

        UnsafeBuffer longest = new UnsafeBuffer(new byte[Templates.MAX_COMMAND_LENGTH + 1024]);
        int held = 0;
        while (guard.holds(queue, false)) {
            assertThat(queue.offerInputs(1, longest, 0, longest.capacity())).isTrue();
            held += longest.capacity();
        }
        assertThat(held).as("what may be uncommitted in a term of 4 MB").isGreaterThan(2 << 20);
    }
}
