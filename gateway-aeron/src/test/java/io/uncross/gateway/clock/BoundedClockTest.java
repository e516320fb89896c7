package io.uncross.gateway.clock;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.SingleNode;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.journal.DataDirectory;
import io.uncross.transport.Address;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BoundedClockTest {
    private static final long START = 1_704_067_200;
    private static final long YEAR = Duration.ofDays(365).toSeconds();

    private long trueMillis = START * 1000;
    private long wallErrorSeconds;
    private long blockTime = START;
    private BoundedClock clock = newClock();

    @Test
    void aClockThatIsAYearAheadForASecondMovesBlockTimeByTwoSecondsAtMost() {
        clock.continueAfter(blockTime);
        lead(10);
        wallErrorSeconds = YEAR;
        lead(1);
        assertThat(blockError()).isBetween(0L, 2L);
        assertThat(clock.offsetSeconds()).isBetween(YEAR - 2, YEAR);
        assertThat(clock.leaps()).isEqualTo(1);

        wallErrorSeconds = 0;
        lead(3);
        assertThat(blockError()).isZero();
        assertThat(clock.offsetSeconds()).isZero();
        assertThat(clock.leaps()).isEqualTo(2);
    }

    @Test
    void aSlowClockThatIsPutRightIsCaughtUpWithBySixSecondsAMinute() {
        wallErrorSeconds = -62;
        clock = newClock();
        blockTime = 0;
        clock.continueAfter(blockTime);
        lead(10);

        wallErrorSeconds = 0;
        lead(300);
        assertThat(blockError()).isEqualTo(-30);
        lead(300);
        assertThat(blockError()).isZero();
        lead(300);
        assertThat(blockError()).isZero();
        assertThat(clock.leaps()).isEqualTo(1);
    }

    @Test
    void blockTimeIsRightAtOnceAfterAClockWasBehindForAWhile() {
        clock.continueAfter(blockTime);
        lead(10);
        wallErrorSeconds = -YEAR;
        lead(600);
        assertThat(blockError()).isEqualTo(-600);
        wallErrorSeconds = 0;
        lead(1);
        assertThat(blockError()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"60, 0, 0", "86400, 0, 1", "-86400, 86399, 1"})
    void afterAStopTheClockIsBelievedAndALeapIsCounted(long stopSeconds, long error, long leaps) {
        trueMillis += stopSeconds * 1000;
        clock = newClock();
        clock.continueAfter(blockTime);
        lead(1);
        assertThat(blockError()).isEqualTo(error);
        assertThat(clock.leaps()).isEqualTo(leaps);
    }

    @Test
    void aMemberThatWasStartedWithAWrongClockGoesOnFromItsLeadersTime() {
        wallErrorSeconds = YEAR;
        clock = newClock();
        for (int second = 0; second < 1000; second++) {
            trueMillis += 1000;
            clock.onBlockOfLeader(++blockTime);
        }
        assertThat(clock.offsetSeconds()).isEqualTo(YEAR);

        trueMillis += 5000;
        clock.continueAfter(blockTime);
        lead(1);
        assertThat(blockError()).isBetween(0L, 2L);
        assertThat(clock.leaps()).isEqualTo(1);
    }

    @Test
    void theTimeThatAClusterWasWithoutALeaderIsNoLeap() {
        clock.onBlockOfLeader(blockTime);
        trueMillis += DAYS.toMillis(1);
        clock.continueAfter(blockTime);
        lead(1);
        assertThat(blockError()).isZero();
        assertThat(clock.leaps()).isZero();
    }

    @Test
    void noSeriesOfStepsTakesBlockTimePastTheBound() {
        Random random = new Random(1);
        clock.continueAfter(blockTime);
        for (int second = 1; second <= 5000; second++) {
            wallErrorSeconds =
                    random.nextInt(20) == 0 ? random.nextLong(-YEAR, YEAR) >> random.nextInt(26) : wallErrorSeconds;
            lead(1);
            assertThat(blockError()).isLessThanOrEqualTo(2 + second / 10);
        }
    }

    @Test
    void aPipelineDatesItsBlocksByIt(@TempDir Path folder) {
        AtomicLong wallMillis = new AtomicLong(START * 1000);
        long started = System.nanoTime();
        BoundedClock bounded = new BoundedClock(wallMillis::get, System::nanoTime);
        try (DataDirectory directory = DataDirectory.open(folder, warning -> {})) {
            bounded.continueAfter(directory.replica().time());
            try (SingleNode node = new SingleNode(
                    directory,
                    new PipelineSettings().wallClock(bounded),
                    Address.parse("127.0.0.1:0"),
                    new GatewayLimits())) {
                wallMillis.addAndGet(YEAR * 1000);
                while (bounded.offsetSeconds() < YEAR / 2) {
                    assertThat(node.pipeline().isRunning()).isTrue();
                    LockSupport.parkNanos(1_000_000);
                }
            }
            long elapsed = NANOSECONDS.toSeconds(System.nanoTime() - started) + 1;
            assertThat(directory.replica().time()).isBetween(START + 1, START + 3 + elapsed + elapsed / 10);
        }
    }

    private BoundedClock newClock() {
        return new BoundedClock(() -> trueMillis + wallErrorSeconds * 1000, () -> MILLISECONDS.toNanos(trueMillis));
    }

    /** Makes a block every 5 ms. */
    private void lead(int seconds) {
        for (int block = 0; block < 200 * seconds; block++) {
            trueMillis += 5;
            blockTime = Math.max(blockTime, clock.time() / 1000);
        }
    }

    private long blockError() {
        return blockTime - trueMillis / 1000;
    }
}
